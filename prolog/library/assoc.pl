% Maps from keys to values, as AVL trees: t, or t(Key, Value, Height, Left, Right).
:- module(assoc,
    [empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, put_assoc/4, del_assoc/4, gen_assoc/3,
     list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2,
     min_assoc/3, max_assoc/3, del_min_assoc/4, del_max_assoc/4, map_assoc/2, map_assoc/3]).

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

empty_assoc(t).

is_assoc(Tree) :- nonvar(Tree), ( Tree == t -> true ; Tree = t(_, _, _, _, _) ).

must_be_assoc(Tree) :-
    ( is_assoc(Tree) -> true ; must_be(nonvar, Tree), type_error(btree, Tree) ).

get_assoc(Key, Tree, Value) :-
    (   '$match'(Tree, t(Here, Its, _, Left, Right))
    ->  compare(Order, Key, Here),
        (   Order == (<) -> get_assoc(Key, Left, Value)
        ;   Order == (>) -> get_assoc(Key, Right, Value)
        ;   Value = Its
        )
    ;   Tree \== t, must_be_assoc(Tree)
    ).

get_assoc(Key, Old, OldValue, New, NewValue) :-
    get_assoc(Key, Old, OldValue),
    put_assoc(Key, Old, NewValue, New).

put_assoc(Key, Old, Value, New) :- must_be_assoc(Old), insert(Old, Key, Value, New).

insert(t, Key, Value, t(Key, Value, 1, t, t)).
insert(t(K, V, Height, Left, Right), Key, Value, New) :-
    compare(Order, Key, K),
    (   Order == (<) -> insert(Left, Key, Value, Grown), balanced(K, V, Grown, Right, New)
    ;   Order == (>) -> insert(Right, Key, Value, Grown), balanced(K, V, Left, Grown, New)
    ;   New = t(K, Value, Height, Left, Right)
    ).

height(t, 0).
height(t(_, _, Height, _, _), Height).

node(K, V, Left, Right, t(K, V, Height, Left, Right)) :-
    height(Left, L), height(Right, R),
    ( L > R -> Height is L + 1 ; Height is R + 1 ).

% The heights of the two sides differ by two at most.
balanced(K, V, Left, Right, Tree) :-
    (   '$match'(Left, t(_, _, L, _, _)), '$match'(Right, t(_, _, R, _, _))
    ->  balanced(K, V, Left, Right, Tree, L, R)
    ;   height(Left, LeftHeight), height(Right, RightHeight),
        balanced(K, V, Left, Right, Tree, LeftHeight, RightHeight)
    ).

balanced(K, V, Left, Right, Tree, L, R) :-
    (   L > R + 1 -> lift_left(Left, K, V, Right, Tree)
    ;   R > L + 1 -> lift_right(Right, K, V, Left, Tree)
    ;   L > R -> Height is L + 1, Tree = t(K, V, Height, Left, Right)
    ;   Height is R + 1, Tree = t(K, V, Height, Left, Right)
    ).

lift_left(t(LK, LV, _, Outer, Inner), K, V, Right, Tree) :-
    height(Outer, O), height(Inner, I),
    (   O >= I
    ->  node(K, V, Inner, Right, Lower), node(LK, LV, Outer, Lower, Tree)
    ;   Inner = t(IK, IV, _, A, B),
        node(LK, LV, Outer, A, First),
        node(K, V, B, Right, Second),
        node(IK, IV, First, Second, Tree)
    ).

lift_right(t(RK, RV, _, Inner, Outer), K, V, Left, Tree) :-
    height(Outer, O), height(Inner, I),
    (   O >= I
    ->  node(K, V, Left, Inner, Lower), node(RK, RV, Lower, Outer, Tree)
    ;   Inner = t(IK, IV, _, A, B),
        node(K, V, Left, A, First),
        node(RK, RV, B, Outer, Second),
        node(IK, IV, First, Second, Tree)
    ).

del_assoc(Key, t(K, V, _, Left, Right), Value, New) :-
    compare(Order, Key, K),
    (   Order == (<) -> del_assoc(Key, Left, Value, Shrunk), balanced(K, V, Shrunk, Right, New)
    ;   Order == (>) -> del_assoc(Key, Right, Value, Shrunk), balanced(K, V, Left, Shrunk, New)
    ;   Value = V,
        (   del_min_assoc(Right, Next, Its, Shrunk) -> balanced(Next, Its, Left, Shrunk, New)
        ;   New = Left
        )
    ).

del_min_assoc(t(K, V, _, Left, Right), Key, Value, New) :-
    (   Left == t -> Key = K, Value = V, New = Right
    ;   del_min_assoc(Left, Key, Value, Shrunk), balanced(K, V, Shrunk, Right, New)
    ).

del_max_assoc(t(K, V, _, Left, Right), Key, Value, New) :-
    (   Right == t -> Key = K, Value = V, New = Left
    ;   del_max_assoc(Right, Key, Value, Shrunk), balanced(K, V, Left, Shrunk, New)
    ).

min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).
max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

gen_assoc(Key, Tree, Value) :- assoc_to_list(Tree, Pairs), member(Key-Value, Pairs).

list_to_assoc(Pairs, Tree) :-
    keysort(Pairs, Sorted),
    ( rises(Sorted) -> ord_list_to_assoc(Sorted, Tree) ; domain_error(unique_key_pairs, Pairs) ).

ord_list_to_assoc(Pairs, Tree) :-
    ( rises(Pairs) -> true ; domain_error(key_ordered_pairs, Pairs) ),
    length(Pairs, Count),
    build(Count, Pairs, [], Tree).

rises(Pairs) :- pairs_keys(Pairs, Keys), sort(Keys, Sorted), Sorted == Keys.

build(Count, Pairs, Rest, Tree) :-
    (   Count =:= 0
    ->  Tree = t, Rest = Pairs
    ;   Before is Count // 2, After is Count - Before - 1,
        build(Before, Pairs, [K-V|Later], Left),
        build(After, Later, Rest, Right),
        node(K, V, Left, Right, Tree)
    ).

assoc_to_list(Tree, Pairs) :- must_be_assoc(Tree), in_order(Tree, Pairs, []).
in_order(t, Tail, Tail).
in_order(t(K, V, _, Left, Right), Pairs, Tail) :-
    in_order(Left, Pairs, [K-V|Later]),
    in_order(Right, Later, Tail).

assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

map_assoc(Goal, Tree) :- assoc_to_values(Tree, Values), maplist(Goal, Values).
map_assoc(Goal, Old, New) :-
    assoc_to_list(Old, Pairs),
    pairs_keys_values(Pairs, Keys, Olds),
    maplist(Goal, Olds, News),
    pairs_keys_values(Mapped, Keys, News),
    ord_list_to_assoc(Mapped, New).
