% Older predicates on files.

:- module(files, [can_open_file/2, chdir/1]).
:- autoload_from(can_open_file/2).

can_open_file(File, Mode) :- \+ exists_directory(File), access_file(File, Mode).

chdir(Directory) :- working_directory(_, Directory).
