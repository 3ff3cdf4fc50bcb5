% The refined operational semantics, as plainly as it can be put: the slow twin of the compiler
% and the store. It has no indexes, stores at once, and records every firing.
%
% The program is rule(Number, Kept, Removed, Guard, Body), where a body posts with post/1.

start :- b_setval(store, []), b_setval(history, []), b_setval(next_id, 0).

post(Constraint) :-
    b_getval(next_id, Id), Next is Id + 1, b_setval(next_id, Next),
    b_getval(store, Store), b_setval(store, [Id-Constraint|Store]),
    activate(Id-Constraint).

stored(Constraints) :- b_getval(store, Store), pairs_values(Store, Constraints).

is_alive(Id-_) :- b_getval(store, Store), memberchk(Id-_, Store).

kill(Id-_) :- b_getval(store, Store), exclude(has_id(Id), Store, Rest), b_setval(store, Rest).
has_id(Id, Id-_).

% Removed heads come before kept ones, both as occurrences and as partners.
places(Number, Places) :-
    rule(Number, Kept, Removed, _, _),
    length(Kept, Offset),
    findall(Place, ( nth1(N, Removed, _), Place is Offset + N ; nth1(Place, Kept, _) ), Places).

activate(Active) :-
    findall(Number-Place, ( places(Number, Places), member(Place, Places) ), Occurrences),
    maplist(try_occurrence(Active), Occurrences).

try_occurrence(Active, Number-Place) :-
    rule(Number, Kept, Removed, _, _),
    append(Kept, Removed, Heads),
    same_length(Heads, [_|Partners]),
    for_partners(Partners, [Active], Number, Place).

% Chosen is newest first, and ends with the active constraint.
for_partners(Wanted, Chosen, Number, Place) :-
    (   \+ maplist(is_alive, Chosen) -> true
    ;   Wanted = [_|More]
    ->  b_getval(store, Store), maplist(with_partner(More, Chosen, Number, Place), Store)
    ;   reverse(Chosen, [Active|Partners]),
        places(Number, Places), selectchk(Place, Places, Others),
        pairs_keys_values(Placed, [Place|Others], [Active|Partners]),
        keysort(Placed, InOrder), pairs_values(InOrder, Tuple),
        try_rule(Number, Tuple)
    ).

with_partner(More, Chosen, Number, Place, Id-Constraint) :-
    ( memberchk(Id-_, Chosen) -> true ; for_partners(More, [Id-Constraint|Chosen], Number, Place) ).

try_rule(Number, Tuple) :-
    rule(Number, Kept, Removed, Guard, Body),
    append(Kept, Removed, Heads),
    pairs_keys_values(Tuple, Ids, Constraints),
    b_getval(history, History),
    (   \+ memberchk(Number-Ids, History),
        subsumes_term(Heads, Constraints),
        Heads = Constraints,
        Guard
    ->  b_setval(history, [Number-Ids|History]),
        same_length(Removed, Gone), once(append(_, Gone, Tuple)), maplist(kill, Gone),
        call(Body)
    ;   true
    ).

% Binds a variable, and wakes the constraints that held it, or that hold it now if it stays one.
bind(X, Y) :-
    b_getval(store, Store),
    (   var(X), X \== Y
    ->  include(holds(X), Store, Own),
        ( var(Y), Own \== [] -> include(holds(Y), Store, Others) ; Others = [] ),
        append(Own, Others, Both),
        map_list_to_pairs(wake_order, Both, Keyed),
        sort(1, @<, Keyed, Sorted),
        pairs_values(Sorted, Woken),
        X = Y,
        maplist(activate, Woken)
    ;   true
    ).

holds(Variable, _-Constraint) :- contains_var(Variable, Constraint).
wake_order(Id-Constraint, Name-Id) :- functor(Constraint, Name, _).
