% The goals that can work on a bag in place of a list. abduction_uses.pl describes their needs.
:- module(abduction_list_uses, []).

:- use_module(library(abduction_polarity)).

:- export(order_of/2).

list_use(Goal, Clause, List, Bag, New, Need) :-
    with_prefix(Goal, Clause, Plain),
    use(Plain, List, Bag, New, Need).

use(Goal, List, Bag, ( '$gather'(Form, true), '$result'(Kind, Made, Result, Further) ),
    need(Sign, Order, Further)) :-
    makes(Goal, List, Result, Bag, Made, Kind-Form, Sign, Order).
use(Goal, List, Bag, '$gather'(Form, true), need(Sign, Order, [])) :-
    asks(Goal, List, Bag, Form, Sign, Order).
use(Goal, List, Bag, \+ '$gather'(Form, true), need(Sign, Order, [])) :-
    ( Goal = (A \= B), Opposite = (A = B) ; Goal = (A \== B), Opposite = (A == B) ),
    asks(Opposite, List, Bag, Form, Own, Order),
    times(con, Own, Sign).

% The order `weighed` is `every`, and says that the sign holds only if no item is negative.
makes(length(List, Count), List, Count, Bag, Total, total-count(Bag, Total), pro, every).
makes(Goal, List, Sum, Bag, Total, total-sum(Bag, Total), pro, weighed) :-
    memberchk(Goal, [sum_list(List, Sum), sumlist(List, Sum), '$sum'(List, Sum)]).
makes(sort(List, Set), List, Set, Bag, New, bag-sorted(Bag, New), pro, any).
makes(msort(List, Sorted), List, Sorted, Bag, New, bag-ranked(Bag, New), pro, every).
makes('$values'(Pairs, Values), Pairs, Values, Bag, New, bag-values(Bag, New), both, every).

asks(memberchk(Item, List), List, Bag, finds(Bag, Item), Sign, Order) :-
    ( ground(Item) -> Sign-Order = pro-any ; Sign-Order = both-listed ).
asks(member(Item, List), List, Bag, member(Bag, Item), pro, every).
asks(last(List, Item), List, Bag, last(Bag, Item), both, every).
asks(max_list(List, Max), List, Bag, extreme(Bag, max, number, Max), both, any).
asks(min_list(List, Min), List, Bag, extreme(Bag, min, number, Min), both, any).
asks(max_member(Max, List), List, Bag, extreme(Bag, max, term, Max), both, any).
asks(min_member(Min, List), List, Bag, extreme(Bag, min, term, Min), both, any).
asks('$extreme'(End, By, List, Best), List, Bag, extreme(Bag, End, By, Best), both, Order) :-
    ( By == witness -> Order = listed ; Order = any ).
asks(Goal, List, Bag, empty(Bag), con, any) :-
    ( Goal = (A = B) ; Goal = (A == B) ),
    ( A == [], List = B ; B == [], List = A ).
asks(A = B, List, Bag, value(bag, Bag, Pattern), both, every) :-
    ( List-Pattern = A-B ; List-Pattern = B-A ),
    is_list(Pattern).
asks('$starts'(List, Items), List, Bag, Form, Sign, Order) :-
    (   Items == any -> Form = filled(Bag), Sign-Order = pro-any
    ;   Form = starts(Bag, Items), Sign-Order = both-every
    ).

% `List = [A, B|_]` is '$starts'(List, [A, B]), if nothing else has the variable of its tail.
with_prefix(Goal, Clause, New) :-
    (   ( Goal = (A = B), New = Starts ; Goal = (A \= B), New = (\+ Starts) ),
        ( List-Pattern = A-B ; List-Pattern = B-A ),
        var(List), prefix_of(Pattern, Items, Tail), Items \== [], is_lone(Tail, Clause)
    ->  (   Items = [First], is_lone(First, Clause) -> Starts = '$starts'(List, any)
        ;   Starts = '$starts'(List, Items)
        )
    ;   New = Goal
    ).

prefix_of(Pattern, Items, Tail) :-
    (   '$match'(Pattern, [Item|Rest]) -> Items = [Item|Others], prefix_of(Rest, Others, Tail)
    ;   Items = [], Tail = Pattern
    ).

is_lone(Variable, Clause) :- var(Variable), occurrences_of_var(Variable, Clause, 1).

order_of(Needs, Order) :-
    (   ( memberchk(need(_, every, _), Needs) ; memberchk(need(_, weighed, _), Needs) )
    ->  Order = every
    ;   memberchk(need(_, listed, _), Needs) -> Order = listed
    ;   Order = any
    ).
