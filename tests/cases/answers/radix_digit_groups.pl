% Options: --dialect=swi
% Prints: [65535,240,1000000]
% Digits may be grouped in any radix, and decimal ones by spaces.
main :- print([0xFF_FF, 0b1111_0000, 1 000 000]), nl.
