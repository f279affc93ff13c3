% What a package needs, kept up to date as the facts change. Only the tables that a change bears
% on are filled again.
%
%   herbrand prolog/examples/incremental.pl -g main

:- dynamic imports/2 as incremental.
:- table needs/2 as incremental.

imports(app, parser).
imports(parser, lexer).

needs(Package, Needed) :-
    format('checking ~w~n', [Package]),
    imports(Package, Direct),
    ( Needed = Direct ; needs(Direct, Needed) ).

report :- setof(Needed, needs(app, Needed), All), format('app needs ~w~n', [All]).

main :-
    report,
    assertz(imports(game, graphics)),  % No table has asked about the game.
    report,
    assertz(imports(parser, unicode)),  % The table of the lexer stays.
    report.
