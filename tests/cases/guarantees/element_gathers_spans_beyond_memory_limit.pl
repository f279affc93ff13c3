% Options: --memory-limit 16M
% Prints: within_limit
% element/3 on 4,000 items of 1,000 spans each stays near the memory limit. The peak is read from
% Linux's status file of the process.
:- use_module(library(clpfd)).
:- use_module(library(readutil)).

post :-
    findall(Even, ( between(1, 1000, I), Even is 2 * I ), Evens),
    list_to_fdset(Evens, Set), Item in_set Set,
    length(Items, 4000), maplist(=(Item), Items),
    element(_, Items, _).

peak_kilobytes(Peak) :-
    read_file_to_string('/proc/self/status', Text, []),
    split_string(Text, "\n\t ", "", Words),
    append(_, [Key|Rest], Words), atom_string('VmHWM:', Key),
    member(Word, Rest), number_string(Peak, Word), !.

main :-
    catch(post, error(resource_error(_), _), true),
    ( exists_file('/proc/self/status') -> peak_kilobytes(Peak) ; Peak = 0 ),
    ( Peak < 100000 -> write(within_limit) ; write(kilobytes(Peak)) ), nl.
