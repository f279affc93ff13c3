% The terminal.

:- module(tty, [tty_clear/0]).

tty_clear :- '$clear_screen'.
