% Run: FILE -g "why(phrase(sentence, [the, cat, sleeps]))"
% Must say: noun_phrase
% Must not say: \]\s*=\s*\[
% Must not say: noun_phrase\(\[the, cat, sleeps\], \[sleeps\]\)
% The proof of a grammar is a parse tree: each nonterminal with the words that it covers.
sentence --> noun_phrase, verb.
noun_phrase --> [the], noun.
noun --> [cat].
verb --> [sleeps].
