% From the text of a question to its formula. A relative clause or a question may leave a gap where
% a noun phrase belongs, and the grammar threads that gap as a pair of arguments.
:- module(english, [words/2, parse/2]).

:- use_module(world).

words(Text, Words) :-
    downcase_atom(Text, Lower),
    atom_codes(Lower, Codes),
    phrase(tokens(Words), Codes).

tokens(Words) --> [C], { \+ code_type(C, alnum) }, !, tokens(Words).
tokens([Word|Words]) --> letters([C|Cs]), !, { name(Word, [C|Cs]) }, tokens(Words).
tokens([]) --> [].

letters([C|Cs]) --> [C], { code_type(C, alnum) }, !, letters(Cs).
letters([]) --> [].

% Of all the readings, the smallest is taken.
parse(Words, Question) :-
    findall(Size-Q, ( phrase(question(Q), Words), size(Q, Size) ), Readings),
    keysort(Readings, [_-Question|_]).

size(Term, 1) :- \+ compound(Term), !.
size(Term, Size) :-
    Term =.. [_|Arguments],
    maplist(size, Arguments, Sizes),
    sum_list([1|Sizes], Size).

question(which(X, (R, S))) --> wh, nominal(Num, X, R), about(Num, X, S).
question(which(X, best(most, X, N, (R, count(Y, (S, Q), N))))) -->
    wh, nominal(Num, X, R), verb(Num, X, Y, S), [the, most], nominal(plural, Y, Q).
question(how_many(X, (R, S))) --> [how, many], nominal(plural, X, R), about(plural, X, S).
question(which(X, F)) --> wh, copula(Num), noun_phrase(Num, X, true, F, none, none).
question(each(G, Range, which(V, summary(How, Attribute, X, (R, within(X, G)), V)))) -->
    wh, copula(singular), [the], summary(How), attribute(singular, Attribute),
    [of, the], nominal(plural, X, R), [in, each], nominal(singular, G, Range).
question(yes_no(F)) --> copula(Num), [there], noun_phrase(Num, _, true, F, none, none).
question(yes_no(F)) --> inverted(F, none, none).

wh --> [which].
wh --> [what].

about(Num, X, F) --> verb_phrases(Num, X, F).
about(_, X, F) --> inverted(F, gap(X), none).

inverted(F, G0, G) -->
    auxiliary(Num), noun_phrase(Num, X, S, F, none, none), verb_phrase(plural, X, S, G0, G).

verb_phrases(Num, X, F) --> verb_phrase(Num, X, A, none, none), more_phrases(Num, X, A, F).

more_phrases(Num, X, A, (A, B)) --> [and], verb_phrases(Num, X, B).
more_phrases(_, _, A, A) --> [].

verb_phrase(Num, X, F, G0, G) --> verb(Num, X, Y, S), noun_phrase(_, Y, S, F, G0, G).
verb_phrase(Num, X, \+ F, G0, G) --> auxiliary(Num), [not], verb_phrase(plural, X, F, G0, G).
verb_phrase(Num, X, F, G, G) --> copula(Num), adjective(X, F).
verb_phrase(Num, X, F, G0, G) --> copula(Num), [in], noun_phrase(_, Y, within(X, Y), F, G0, G).

noun_phrase(_, X, S, S, gap(X), none) --> [].
noun_phrase(singular, X, S, S, G, G) --> [X], { integer(X) }.
noun_phrase(singular, X, S, S, G, G) --> ( [the] ; [] ), [X], { named(X) }.
noun_phrase(Num, X, S, F, G, G) --> determiner(Num, X, R, S, F), nominal(Num, X, R).
noun_phrase(singular, X, S, (best(Way, X, V, (R, Measure)), S), G, G) -->
    [the, Word], { superlative(Word, Way, Attribute), Measure =.. [Attribute, X, V] },
    nominal(singular, X, R).
noun_phrase(Num, V, S, F, G0, G) -->
    [the], attribute(Num, Attribute), [of], { Has =.. [Attribute, X, V] },
    noun_phrase(_, X, (Has, S), F, G0, G).
noun_phrase(singular, V, S, (summary(How, Attribute, X, R, V), S), G, G) -->
    [the], summary(How), attribute(singular, Attribute), [of, the], nominal(plural, X, R).

determiner(singular, _, R, S, (R, S)) --> [a].
determiner(_, _, R, S, (R, S)) --> [some].
determiner(_, _, R, S, (R, S)) --> [the].
determiner(_, _, R, S, \+ (R, S)) --> [no].
determiner(singular, _, R, S, \+ (R, \+ S)) --> [every].
determiner(plural, X, R, S, (count(X, (R, S), N), N >= Least)) --> [at, least, Least].
determiner(plural, X, R, S, (count(X, (R, S), N), N > Least)) --> [more, than, Least].

nominal(Num, X, (A, R)) --> adjective(X, A), nominal(Num, X, R).
nominal(Num, X, (Kind, R)) -->
    [Word], { noun(Word, Num, Name), Kind =.. [Name, X] }, modifiers(Num, X, R).

modifiers(_, _, true) --> [].
modifiers(Num, X, (A, B)) --> modifier(Num, X, A), modifiers(Num, X, B).

modifier(_, X, F) --> [in], noun_phrase(_, Y, within(X, Y), F, none, none).
modifier(Num, X, F) --> [that], verb_phrases(Num, X, F).
modifier(_, X, F) -->
    [that], noun_phrase(Num, Y, S, F, none, none), verb_phrase(Num, Y, S, gap(X), none).
modifier(_, X, (Has, F)) -->
    [whose], attribute(Num, Attribute), { Has =.. [Attribute, X, V] },
    verb_phrase(Num, V, F, none, none).

verb(Num, X, Y, F) -->
    [Word], { inflected(Word, Root, Other), opposite(Num, Other), verb_entry(Root, Particles, X, Y, F) },
    Particles.

adjective(X, F) --> [Word], { adjective_entry(Word, X, F) }.
attribute(Num, Root) --> [Word], { inflected(Word, Root, Num), attribute_entry(Root) }.

summary(total) --> [total].
summary(average) --> [average].
copula(singular) --> [is].
copula(plural) --> [are].
auxiliary(singular) --> [does].
auxiliary(plural) --> [do].

noun(Word, Num, Root) :- inflected(Word, Root, Num), noun_entry(Root).

inflected(Word, Word, singular).
inflected(Word, Root, plural) :-
    atom(Word),
    (   atom_concat(Stem, ies, Word)
    ->  atom_concat(Stem, y, Root)
    ;   atom_concat(Root, s, Word)
    ).

opposite(singular, plural).
opposite(plural, singular).

noun_entry(city).
noun_entry(continent).
noun_entry(country).
noun_entry(river).

attribute_entry(area).
attribute_entry(capital).
attribute_entry(population).

verb_entry(border, [], X, Y, borders(X, Y)).
verb_entry(contain, [], X, Y, within(Y, X)).
verb_entry(exceed, [], X, Y, X > Y).
verb_entry(flow, [through], X, Y, flows(X, Y)).

adjective_entry(coastal, X, coastal(X)).
adjective_entry(landlocked, X, \+ coastal(X)).
adjective_entry(large, X, (population(X, P), P > 4000)).
adjective_entry(small, X, (area(X, A), 300 > A)).

superlative(largest, most, area).
superlative(smallest, least, area).
superlative(longest, most, course).
superlative(shortest, least, course).
