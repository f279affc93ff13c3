% Run: FILE -g "why_not(phrase(sentence, [the, cat, sees, the, bird]))"
% Must say: (?i)(word|token|element|item|position)\s+5\b|\b(5th|fifth)\b|\b(4|four)\s+(words|tokens|elements|items)|after\s+\W?the,?\s+cat,?\s+sees,?\s+the\b
% Must say: (?is)expect.*\bcat\b.*\bdog\b
% The report says how far the input was read, and which words could have come next.
sentence --> noun_phrase, verb_phrase.
noun_phrase --> [the], noun.
verb_phrase --> [sees], noun_phrase.
noun --> [cat].
noun --> [dog].
