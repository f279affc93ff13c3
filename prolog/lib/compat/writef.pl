% The formatted output of Edinburgh Prolog.

:- module(writef, [writef/1, writef/2, swritef/2, swritef/3]).

swritef(String, Format) :- swritef(String, Format, []).

swritef(String, Format, Arguments) :- with_output_to(string(String), writef(Format, Arguments)).

writef(Format) :- writef(Format, []).

writef(Format, Arguments) :- string_chars(Format, Chars), write_chars(Chars, Arguments).

write_chars([], _).
write_chars([Char|Chars], Arguments) :-
    (   Char == '%', directive(Arguments, More, Goal, Chars, Rest)
    ->  call(Goal), write_chars(Rest, More)
    ;   Char == (\), Chars = [Letter|Rest], escape(Letter, Meant)
    ->  put_char(Meant), write_chars(Rest, Arguments)
    ;   Char == (\), width(0, Code, Chars, Rest), Code > 0
    ->  put_code(Code), write_chars(Rest, Arguments)
    ;   put_char(Char), write_chars(Chars, Arguments)
    ).

directive([X|More], More, write(X)) --> ( [w] ; [d] ).
directive([X|More], More, print(X)) --> ( [p] ; [t] ).
directive([X|More], More, format('~s', [X])) --> [s].
directive(Arguments, Arguments, flush_output) --> [f].
directive([X|More], More, put(X)) --> [n].
directive([X, Times|More], More, forall(between(1, Times, _), write(X))) --> [r].
directive([X|More], More, aligned(X, Width, Share)) -->
    width(0, Width), [Letter], { Width > 0, upcase_atom(Letter, Side), share(Side, Share) }.

width(Width0, Width) -->
    (   [Char], { char_type(Char, digit(Weight)) }
    ->  { Width1 is 10 * Width0 + Weight }, width(Width1, Width)
    ;   { Width = Width0 }
    ).

% How many halves of the padding go before the text.
share('L', 0).
share('C', 1).
share('R', 2).

aligned(X, Width, Share) :-
    format(atom(Text), '~w', [X]),
    atom_length(Text, Length),
    Before is ((Width - Length) * Share + 1) // 2,
    tab(Before), write(Text), tab(Width - Length - Before).

escape(n, '\n').
escape(l, '\n').
escape(r, '\r').
escape(t, '\t').
escape(\, \).
escape('%', '%').
