% Having print/1 show a list of codes as text.

:- module(portray_text, [portray_text/1]).

portray_text(IsOn) :-
    must_be(boolean, IsOn),
    Clause = (portray(Term) :- '$portray_text':portray_codes(Term)),
    ignore(( predicate_property(user:portray(_), dynamic), retract(user:Clause) )),
    ( IsOn == true -> assertz(user:Clause) ; true ).

% A shorter list is as likely to hold numbers.
portray_codes(Codes) :-
    is_of_type(codes, Codes),
    Codes = [_, _, _|_],
    forall(member(Code, Codes), ( code_type(Code, print) ; code_type(Code, space) )),
    format('`~s`', [Codes]).
