% Messages that a program prints, in the same form as the system's own.

:- module(messages,
          [ print_message/2, print_message_lines/3, message_to_codes/2, message_to_string/2
          ]).
:- autoload_from(message_to_string/2).

print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    must_be(nonvar, Message),
    lines(Message, Lines),
    (   current_predicate(user:(message_hook/3)), user:message_hook(Message, Kind, Lines) -> true
    ;   Kind == silent -> true
    ;   Kind \== error, Kind \== warning -> print_message_lines(user_error, '% ', Lines)
    ;   Message = error(_, _), \+ own_lines(Message, _) -> '$print_message'(Kind, Message)
    ;   text(Lines, '', Text), '$print_message'(Kind, Text)
    ).

print_message_lines(Stream, Prefix, Lines) :-
    prefix(Prefix, Start),
    text(Lines, Start, Text),
    format(Stream, '~w~w~n', [Start, Text]).

prefix(Prefix, Start) :-
    (   atomic(Prefix) -> Start = Prefix
    ;   Prefix == kind(error) -> Start = 'error: '
    ;   Prefix == kind(warning) -> Start = 'warning: '
    ;   subsumes_term(kind(_), Prefix) -> Start = '% '
    ;   Start = ''
    ).

message_to_codes(Message, Codes) :-
    must_be(nonvar, Message),
    lines(Message, Lines),
    text(Lines, '', Text),
    atom_codes(Text, Codes).

message_to_string(Message, String) :- message_to_codes(Message, Codes), string_codes(String, Codes).

% Each element is `nl`, `Format-Arguments` or a format without arguments.
lines(Message, Lines) :- own_lines(Message, Own), !, Lines = Own.
lines(format(Format, Arguments), [Format-Arguments]) :- !.
lines(Message, ['~w'-[Sentence]]) :-
    ( Message = error(_, _) ; Message == time_limit_exceeded ), !,
    '$error_sentence'(Message, Sentence).
lines(Message, ['~p'-[Message]]).

own_lines(Message, Lines) :-
    (   Rule = message(Message, Lines, [])
    ;   Message = error(Formal, _), nonvar(Formal), Rule = error_message(Formal, Lines, [])
    ),
    current_predicate(_, prolog:Rule),
    predicate_property(prolog:Rule, multifile),
    prolog:Rule.

text(Lines, Prefix, Text) :-
    must_be(list, Lines),
    with_output_to(atom(Text), forall(member(Element, Lines), element(Element, Prefix))).

element(Element, Prefix) :-
    (   Element == nl -> nl, write(Prefix)
    ;   Element == flush -> true
    ;   nonvar(Element), Element = url(Place) -> write(Place)
    ;   nonvar(Element), ( Element = Format-Arguments ; Element = ansi(_, Format, Arguments) )
    ->  format(Format, Arguments)
    ;   format(Element, [])
    ).
