% Older names and predicates that textbooks and courses still use.

:- module(backcomp,
          [ abolish/2, concat_atom/2, concat_atom/3, display/1, nth/3, string_to_list/2,
            writef/1, writef/2
          ]).

:- meta_predicate(abolish(:, +)).

abolish(Qualified, Arity) :- strip_module(Qualified, Module, Name), abolish(Module:Name/Arity).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

display(Term) :- write_term(Term, [ignore_ops(true)]).

nth(Index, List, X) :- nth1(Index, List, X).

string_to_list(String, Codes) :- string_codes(String, Codes).

writef(Format) :- writef(Format, []).

writef(Format, Arguments) :- string_chars(Format, Chars), write_chars(Chars, Arguments).

write_chars([], _).
write_chars([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], Arguments = [Argument|More], directive(Letter, Format)
    ->  format(Format, [Argument]), write_chars(Rest, More)
    ;   Char == (\), Chars = [Letter|Rest], ( Letter == n ; Letter == l )
    ->  nl, write_chars(Rest, Arguments)
    ;   put_char(Char), write_chars(Chars, Arguments)
    ).

directive(w, '~w').
directive(d, '~w').
directive(p, '~p').
directive(s, '~s').
