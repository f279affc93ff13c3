% Options: --dialect=swi
% Prints: [depth(3)]
% merge_options/3 turns Name=Value into Name(Value), also when the other list is empty.
main :- merge_options([depth=3], [], Options), print(Options), nl.
