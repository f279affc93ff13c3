% Size: 6000
% Reads a string that is not ASCII by position, 20 times, asking for its length at each step.
vowels(S, I, Count0, Count) :-
    string_length(S, Length),
    (   I >= Length -> Count = Count0
    ;   J is I + 1, string_code(J, S, Code), sub_string(S, I, 1, _, _),
        ( Code =:= 0'a -> Count1 is Count0 + 1 ; Count1 = Count0 ),
        vowels(S, J, Count1, Count)
    ).
run(N) :-
    findall(C, ( between(1, N, I), K is I mod 4, nth0(K, [0'a, 0xe9, 0x20ac, 0'z], C) ), Codes), string_codes(S, Codes),
    aggregate_all(sum(Count), ( between(1, 20, _), vowels(S, 0, 0, Count) ), Sum), write(Sum), nl.
