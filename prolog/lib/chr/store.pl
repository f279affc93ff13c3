% The constraint store. It is made of terms on the heap, so backtracking restores it.
%
% The global variable '$chr_stores' holds stores(Shared, [Program-Store, ...]), or [] at first.
%
%   shared(Token, LastId, Guard, Tracing)   Token is a variable. A copy of a constrained variable
%                                           has another, by which the copy is known.
%   store(Shared, Table, ...)               One table for each kind.
%   table(Room-Suspensions, Due, Indexes)   Room counts down the insertions until it is rebuilt.
%   index(Paths, Size, Buckets)             A hash table on the subterms at Paths.
%   susp(State, Id, Constraint, History, Unfiled)
%
% A suspension is a constraint in the store. Its State is a variable, which also tells it from all
% others, until a rule removes it by binding that. Lists hold the newest first, and drop removed
% suspensions lazily. Unfiled has a bit for each index whose key is not ground yet, or is `ground`
% if the constraint never had a variable.
%
% A variable's attribute is chr(Token, Work, Groups), with a group(Kind, Room-Suspensions) for each
% kind that mentions it, in order of kind. A key that is not ground is looked up there.

store(Program, Store) :-
    b_getval('$chr_stores', Root),
    (   Root = stores(_, Stores), store_among(Stores, Program, Found) -> Store = Found
    ;   root(Current), Current = stores(Shared, Stores),
        program(Program, _, _, Store),
        '$assign'(1, Store, Shared),
        '$assign'(2, Current, [Program-Store|Stores])
    ).

store_among([Own-Found|Stores], Program, Store) :-
    ( Own == Program -> Store = Found ; store_among(Stores, Program, Store) ).

root(Root) :-
    b_getval('$chr_stores', Held),
    (   Held == []
    ->  ( tracing -> Tracing = on ; Tracing = off ),
        Root = stores(shared(_, 0, outside, Tracing), []),
        b_setval('$chr_stores', Root)
    ;   Root = Held
    ).

live_store(Program, Store) :-
    nb_current('$chr_stores', stores(_, Newest)),
    reverse(Newest, Stores),
    member(Program-Store, Stores).

kind_table(Kind, Store, Table) :-
    kind(Kind, Program, Slot, _, _), store(Program, Store), arg(Slot, Store, Table).

empty_table(Keys, table(8-[], 0, Indexes)) :-
    findall(index(Paths, 1, buckets(_)), member(Paths, Keys), Indexes).

% Insertion.

% Watched holds the arguments that may have variables.
insert(Store, Slot, Kind, Constraint, Watched, State, Suspension) :-
    arg(1, Store, Shared), Shared = shared(Token, LastId, _, _),
    Id is LastId + 1, nb_setarg(2, Shared, Id),
    Suspension = susp(State, Id, Constraint, _, Unfiled),
    arg(Slot, Store, Table), Table = table(Room0-Older0, Due, Indexes),
    (   Room0 =< 0, Id >= Due -> rebuild(Table, Id, Room, Older)
    ;   Room is Room0 - 1, from_first_live(Older0, Older)
    ),
    '$assign'(1, Table, Room-[Suspension|Older]),
    file(Indexes, Constraint, Suspension, 1, 0, Bits),
    ( Watched == [] -> Vars = [] ; term_variables(Watched, Vars) ),
    (   Vars == []
    ->  Unfiled = ground,
        ( ( Bits =:= 0 ; ground(Constraint) ) -> true ; refuse_mode(Constraint) )
    ;   Unfiled = Bits,
        watch(Vars, Token, Kind, [Suspension], Copies, []),
        ( Copies == [] -> true ; post_copies(Copies) )
    ).

refuse_mode(Constraint) :-
    functor(Constraint, Name, Arity),
    throw(error(instantiation_error, context(Name/Arity, 'an argument that is declared `+` must be ground'))).

% Drops what has been removed, and sizes the indexes for the rest. Backtracking undoes that but not
% Due, so a search cannot pay for it again at every step.
rebuild(Table, Id, Room, Live) :-
    Table = table(_-Suspensions, _, Indexes),
    live(Suspensions, Live), length(Live, Count),
    Room is 2 * Count + 32,
    Due is Id + Count, nb_setarg(2, Table, Due),
    (   Indexes == [] -> true
    ;   Size is Room + 5, clear(Indexes, Size),
        reverse(Live, Oldest), file_all(Oldest, Indexes)
    ).

clear([], _).
clear([Index|Indexes], Size) :-
    functor(Buckets, buckets, Size),
    '$assign'(2, Index, Size), '$assign'(3, Index, Buckets),
    clear(Indexes, Size).

file_all([], _).
file_all([Suspension|Suspensions], Indexes) :-
    arg(3, Suspension, Constraint),
    file(Indexes, Constraint, Suspension, 1, 0, _),
    file_all(Suspensions, Indexes).

% Puts the newest suspension in each index for which its key is ground. Bits are the others.
file([], _, _, _, Bits, Bits).
file([index(Paths, Size, Buckets)|Indexes], Constraint, Suspension, Bit, Bits0, Bits) :-
    hash_paths(Paths, Constraint, Size, 0, Place),
    (   Place == none -> Bits1 is Bits0 + Bit
    ;   Bits1 = Bits0, arg(Place, Buckets, Bucket),
        (   var(Bucket) -> '$assign'(Place, Buckets, [Suspension])
        ;   from_first_live(Bucket, Older), '$assign'(Place, Buckets, [Suspension|Older])
        )
    ),
    Next is Bit * 2,
    file(Indexes, Constraint, Suspension, Next, Bits1, Bits).

% Place is the number of a bucket, or `none` if the key is not ground.
hash_paths([], _, _, Hash, Place) :- Place is Hash + 1.
hash_paths([Path|Paths], Constraint, Size, Hash0, Place) :-
    ( integer(Path) -> arg(Path, Constraint, Key) ; subterm(Path, Constraint, Key) ),
    ( integer(Key) -> Own = Key ; var(Key) -> true ; term_hash(Key, Own) ),
    (   var(Own) -> Place = none
    ;   Hash is (Hash0 * 1000003 + Own) mod Size, hash_paths(Paths, Constraint, Size, Hash, Place)
    ).

% A path is a position, or Position-Path. Subterm stays unbound if the term has no such place.
subterm(Path, Term, Subterm) :-
    (   compound(Term), Path = Position-Deeper, arg(Position, Term, Argument)
    ->  subterm(Deeper, Argument, Subterm)
    ;   compound(Term), integer(Path), arg(Path, Term, Argument) -> Subterm = Argument
    ;   true
    ).

% Finding partners. The candidates may include removed constraints and ones with other keys.

candidates(Keys, index(_, Size, Buckets), Kind, Store, Candidates) :-
    hash_keys(Keys, Size, 0, Place),
    (   integer(Place)
    ->  arg(Place, Buckets, Bucket), ( var(Bucket) -> Candidates = [] ; Candidates = Bucket )
    ;   get_attr(Place, '$chr', Attribute), Attribute = chr(Token, _, Groups),
        arg(1, Store, Shared), arg(1, Shared, Own), Token == Own
    ->  group_members(Groups, Kind, Candidates)
    ;   Candidates = []
    ).

% Place is the number of a bucket, or else a variable of the keys.
hash_keys([], _, Hash, Place) :- Place is Hash + 1.
hash_keys([Key|Keys], Size, Hash0, Place) :-
    (   var(Key) -> Place = Key
    ;   ( integer(Key) -> Own = Key ; term_hash(Key, Own) ),
        (   var(Own) -> term_variables(Key, [Place|_])
        ;   Hash is (Hash0 * 1000003 + Own) mod Size, hash_keys(Keys, Size, Hash, Place)
        )
    ).

group_members([], _, []).
group_members([group(Own, _-Members)|Groups], Kind, Suspensions) :-
    ( Own == Kind -> Suspensions = Members ; group_members(Groups, Kind, Suspensions) ).

% What follows a run of removed suspensions. The run is cut out, so no search walks it twice.
past_removed(Suspensions, Rest) :-
    (   Suspensions = [susp(State, _, _, _, _)|Later], nonvar(State)
    ->  (   Later = [susp(Next, _, _, _, _)|_], nonvar(Next)
        ->  from_first_live(Later, Rest), '$assign'(2, Suspensions, Rest)
        ;   Rest = Later
        )
    ;   Rest = Suspensions
    ).

from_first_live(Suspensions, Rest) :-
    (   Suspensions = [susp(State, _, _, _, _)|Later], nonvar(State) -> from_first_live(Later, Rest)
    ;   Rest = Suspensions
    ).

live([], []).
live([Suspension|Suspensions], Live) :-
    arg(1, Suspension, State),
    ( var(State) -> Live = [Suspension|Rest], live(Suspensions, Rest) ; live(Suspensions, Live) ).

% Merges live suspensions into a list, and keeps the newest first.
merge_newest([], Suspensions, Merged) :- from_first_live(Suspensions, Merged).
merge_newest([New|News], Suspensions, Merged) :-
    (   Suspensions = [Old|Olds]
    ->  arg(2, New, NewId), Old = susp(State, OldId, _, _, _),
        (   ( nonvar(State) ; NewId =:= OldId ) -> merge_newest([New|News], Olds, Merged)
        ;   NewId > OldId -> Merged = [New|Rest], merge_newest(News, Suspensions, Rest)
        ;   Merged = [Old|Rest], merge_newest([New|News], Olds, Rest)
        )
    ;   Merged = [New|News]
    ).

% The propagation history.

% Succeeds once for a rule and the suspensions that fill its heads. The youngest keeps the record,
% which so goes away with it.
is_new(Rule, Suspensions) :-
    youngest(Suspensions, 0, _, History, Rule, Hash, Ids),
    remember(History, Hash, [Rule|Ids]).

% The same, for a rule whose guard depends on its heads alone and which has no passive head. Ground
% constraints never wake, so the youngest tries each combination first, and no record is needed.
is_new(Rule, Active, Suspensions) :-
    arg(2, Active, Id),
    ground_ages(Suspensions, Id, youngest, Verdict),
    ( Verdict == unknown -> is_new(Rule, Suspensions) ; Verdict == youngest ).

ground_ages([], _, Verdict, Verdict).
ground_ages([susp(_, Own, _, _, Unfiled)|Suspensions], Id, SoFar, Verdict) :-
    (   Unfiled \== ground -> Verdict = unknown
    ;   Own > Id -> ground_ages(Suspensions, Id, older, Verdict)
    ;   ground_ages(Suspensions, Id, SoFar, Verdict)
    ).

youngest([], _, History, History, Hash, Hash, []).
youngest([susp(_, Id, _, Own, _)|Suspensions], Highest, History0, History, Hash0, Hash, [Id|Ids]) :-
    Hash1 is (Hash0 * 40503 + Id) /\ 0xffffffff,
    (   Id > Highest -> youngest(Suspensions, Id, Own, History, Hash1, Hash, Ids)
    ;   youngest(Suspensions, Highest, History0, History, Hash1, Hash, Ids)
    ).

% A history is a tree that branches on the bits of the hash, and has variables for leaves.
remember(History, Hash, Entry) :-
    (   var(History) -> History = fired(Entry, _, _)
    ;   History = fired(Other, Even, Odd), Other \== Entry, Rest is Hash >> 1,
        ( Hash /\ 1 =:= 0 -> remember(Even, Rest, Entry) ; remember(Odd, Rest, Entry) )
    ).

% Guards. While one runs, binding a constrained variable fails.

enter_guard(Store, Outer) :- arg(1, Store, Shared), arg(3, Shared, Outer), '$assign'(3, Shared, inside).

leave_guard(Store, Outer) :- arg(1, Store, Shared), '$assign'(3, Shared, Outer).

% Variables.

% Has each variable wake these suspensions, which are live. One that turns out to be a copy gives
% up its constraints, to be posted again.
watch([], _, _, _) --> [].
watch([Var|Vars], Token, Kind, Suspensions) -->
    (   { get_attr(Var, '$chr', Attribute), Attribute = chr(Own, _, Groups) }
    ->  (   { Own == Token } -> { join(Groups, Kind, Suspensions, Attribute, 3) }
        ;   release_copies(Var), { watch_first(Var, Token, Kind, Suspensions) }
        )
    ;   { watch_first(Var, Token, Kind, Suspensions) }
    ),
    watch(Vars, Token, Kind, Suspensions).

watch_first(Var, Token, Kind, Suspensions) :-
    put_attr(Var, '$chr', chr(Token, _, [group(Kind, 8-Suspensions)])).

% Groups is the argument of Holder at Position.
join(Groups, Kind, Suspensions, Holder, Position) :-
    (   Groups = [Group|Later], Group = group(Own, Room0-Members), Own =< Kind
    ->  (   Own < Kind -> join(Later, Kind, Suspensions, Groups, 2)
        ;   ( Room0 > 0 -> Room is Room0 - 1, Kept = Members ; live(Members, Kept), length(Kept, Count),
                Room is Count + 8 ),
            merge_newest(Suspensions, Kept, Merged),
            '$assign'(2, Group, Room-Merged)
        )
    ;   '$assign'(Position, Holder, [group(Kind, 8-Suspensions)|Groups])
    ).

attr_unify_hook(Attribute, Value) :-
    root(Root), arg(1, Root, Shared), arg(3, Shared, outside),
    follow_binding(Attribute, Value, Shared),
    arg(2, Attribute, Work), Work = work(Copies, Groups),
    ( Copies == [] -> true ; post_copies(Copies) ),
    wake_groups(Groups).

% When several hooks are due, the store follows all the bindings before any hook can look in it.
system:'$binding_hook'(Bindings) :-
    (   nb_current('$chr_stores', stores(Shared, _)), arg(3, Shared, outside)
    ->  follow_bindings(Bindings, Shared)
    ;   true
    ).

follow_bindings([], _).
follow_bindings([Attributes-Value|Bindings], Shared) :-
    ( own_attribute(Attributes, Attribute) -> follow_binding(Attribute, Value, Shared) ; true ),
    follow_bindings(Bindings, Shared).

own_attribute(att(Module, Held, More), Attribute) :-
    ( Module == '$chr' -> Attribute = Held ; own_attribute(More, Attribute) ).

% Files a bound variable's suspensions under its value, once, and leaves in Work what is to run.
follow_binding(Attribute, Value, shared(Token, _, _, _)) :-
    Attribute = chr(Own, Work, Groups),
    (   nonvar(Work) -> true
    ;   Own \== Token
    ->  Work = work(Copies, []), foldl(take_out, Groups, Copies, Others), release_copies(Groups, Others, [])
    ;   var(Value), \+ get_attr(Value, '$chr', _)
    ->  Work = work([], []), put_attr(Value, '$chr', chr(Token, _, Groups))
    ;   term_variables(Value, Vars),
        follow_groups(Groups, Vars, Token, Copies, []),
        ( var(Value), get_attr(Value, '$chr', chr(_, _, Woken)) -> true ; Woken = Groups ),
        Work = work(Copies, Members), members(Woken, Members)
    ).

members([], []).
members([group(Kind, _-Suspensions)|Groups], [Kind-Oldest|Members]) :-
    reverse(Suspensions, Oldest), members(Groups, Members).

follow_groups([], _, _) --> [].
follow_groups([group(Kind, _-Suspensions)|Groups], Vars, Token) -->
    (   { live(Suspensions, Live), Live \== [], kind_table(Kind, _, table(_, _, Indexes)) }
    ->  watch(Vars, Token, Kind, Live), { reverse(Live, Oldest), refile_all(Oldest, Indexes) }
    ;   []
    ),
    follow_groups(Groups, Vars, Token).

refile_all([], _).
refile_all([Suspension|Suspensions], Indexes) :-
    arg(5, Suspension, Unfiled),
    ( Unfiled == 0 -> true ; refile(Indexes, Suspension, 1, Unfiled) ),
    refile_all(Suspensions, Indexes).

refile([], Suspension, _, Unfiled) :- '$assign'(5, Suspension, Unfiled).
refile([index(Paths, Size, Buckets)|Indexes], Suspension, Bit, Unfiled0) :-
    (   Unfiled0 /\ Bit =\= 0, arg(3, Suspension, Constraint),
        hash_paths(Paths, Constraint, Size, 0, Place), Place \== none
    ->  Unfiled is Unfiled0 - Bit, arg(Place, Buckets, Bucket),
        ( var(Bucket) -> Merged = [Suspension] ; merge_newest([Suspension], Bucket, Merged) ),
        '$assign'(Place, Buckets, Merged)
    ;   Unfiled = Unfiled0
    ),
    Next is Bit * 2,
    refile(Indexes, Suspension, Next, Unfiled).

% A kind that is no longer known belongs to a file that has been loaded again.
wake_groups([]).
wake_groups([Kind-Suspensions|Groups]) :-
    ( kind(Kind, Program, _, _, Resume) -> store(Program, Store), wake(Suspensions, Resume, Store) ; true ),
    wake_groups(Groups).

wake([], _, _).
wake([Suspension|Suspensions], Resume, Store) :-
    Suspension = susp(State, _, Constraint, _, _),
    (   nonvar(State) -> true
    ;   is_traced(Store) -> traced(wake, Suspension, call(Resume, Constraint, State, Suspension, Store))
    ;   call(Resume, Constraint, State, Suspension, Store)
    ),
    wake(Suspensions, Resume, Store).

% Copies. copy_term/2 and findall/3 copy a variable's constraints, and those are in no store until
% one of their variables is bound or constrained.

% Takes the attributes off all the copies that a term reaches, and lists their constraints.
release_copies(Term) -->
    { term_attvars(Term, Vars), root(stores(shared(Token, _, _, _), _)) },
    foldl(release_copy(Token), Vars).

release_copy(Token, Var) -->
    (   { get_attr(Var, '$chr', chr(Own, _, Groups)), Own \== Token }
    ->  { del_attr(Var, '$chr') }, foldl(take_out, Groups)
    ;   []
    ).

% Removes the live members of a group, and lists each as Id-Goal.
take_out(group(Kind, _-Suspensions)) -->
    (   { kind(Kind, Program, _, _, _), program(Program, Module, _, _) }
    ->  foldl(take_one_out(Module), Suspensions)
    ;   []
    ).

take_one_out(Module, susp(State, Id, Constraint, _, _)) -->
    ( { var(State) } -> { State = removed }, [Id-(Module:Constraint)] ; [] ).

post_copies(Copies) :- keysort(Copies, Sorted), pairs_values(Sorted, Goals), maplist(call, Goals).
