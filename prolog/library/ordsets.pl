% Sets as sorted lists without duplicates.
:- module(ordsets,
    [is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_memberchk/2, ord_add_element/3, ord_insert/3,
     ord_del_element/3, ord_selectchk/3, ord_union/2, ord_union/3, ord_union/4, ord_intersect/2,
     ord_intersect/3, ord_intersection/2, ord_intersection/3, ord_intersection/4, ord_subtract/3,
     ord_symdiff/3, ord_subset/2, ord_disjoint/2, ord_seteq/2]).

is_ordset(List) :- is_list(List), sort(List, Set), Set == List.
list_to_ord_set(List, Set) :- sort(List, Set).
ord_empty([]).
ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).

% merge(Xs, Ys, Left, Both, Right, Set): walks two sets, and keeps (1) or drops (0) the elements
% that are only in the first, in both, or only in the second.
merge(Xs, Ys, Left, Both, Right, Set) :-
    (   '$match'(Xs, [X|Xt]), '$match'(Ys, [Y|Yt])
    ->  compare(Order, X, Y),
        (   Order == (<)
        ->  ( Left == 1 -> Set = [X|Rest] ; Set = Rest ), merge(Xt, Ys, Left, Both, Right, Rest)
        ;   Order == (>)
        ->  ( Right == 1 -> Set = [Y|Rest] ; Set = Rest ), merge(Xs, Yt, Left, Both, Right, Rest)
        ;   ( Both == 1 -> Set = [X|Rest] ; Set = Rest ), merge(Xt, Yt, Left, Both, Right, Rest)
        )
    ;   Xs = [] -> ( Right == 1 -> Set = Ys ; Set = [] )
    ;   Ys = [], ( Left == 1 -> Set = Xs ; Set = [] )
    ).

ord_union(Xs, Ys, Set) :- merge(Xs, Ys, 1, 1, 1, Set).
ord_intersection(Xs, Ys, Set) :- merge(Xs, Ys, 0, 1, 0, Set).
ord_subtract(Xs, Ys, Set) :- merge(Xs, Ys, 1, 0, 0, Set).
ord_symdiff(Xs, Ys, Set) :- merge(Xs, Ys, 1, 0, 1, Set).

ord_add_element(Xs, X, Set) :- ord_union(Xs, [X], Set).
ord_insert(Xs, X, Set) :- ord_union(Xs, [X], Set).
ord_del_element(Xs, X, Set) :- ord_subtract(Xs, [X], Set).
ord_selectchk(X, Xs, Set) :- ord_memberchk(X, Xs), ord_subtract(Xs, [X], Set).

ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).
ord_union(Xs, Ys, Set, New) :- ord_union(Xs, Ys, Set), ord_subtract(Ys, Xs, New).
ord_intersection([First|Sets], Set) :- foldl(ord_intersection, Sets, First, Set).
ord_intersection(Xs, Ys, Set, New) :- ord_intersection(Xs, Ys, Set), ord_subtract(Ys, Xs, New).
ord_intersect(Xs, Ys, Set) :- ord_intersection(Xs, Ys, Set).

ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
