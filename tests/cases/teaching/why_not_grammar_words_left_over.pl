% Run: FILE -g "why_not(phrase(sentence, [the, cat, sees, the, dog, today]))"
% Must say: (?i)left\s+over|leftover|\bremain|\bunread|\bunused|\bextra\b|end\s+of\s+(the\s+)?(input|list)
% Must not say: dog clashes with cat
% A whole sentence was read, and the report says that a word is left over.
sentence --> noun_phrase, verb_phrase.
noun_phrase --> [the], noun.
verb_phrase --> [sees], noun_phrase.
noun --> [cat].
noun --> [dog].
