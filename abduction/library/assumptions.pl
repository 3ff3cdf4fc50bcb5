% Assumptions, as in HYPROLOG (Christiansen and Dahl, 2005): things that one part of a text puts
% forward, and another takes up. Backtracking undoes them.
:- module(assumptions,
   [(+)/1, (*)/1, (-)/1, (=+)/1, (=*)/1, (=-)/1, expectations_satisfied/0,
    op(200, fy, *), op(200, fy, =+), op(200, fy, =*), op(200, fy, =-),
    op(1150, fx, assumptions), op(1150, fx, timeless_assumptions)]).

% In order: an assumption must come before its use. The newest is tried first.

+(Fact) :- put(ordered, once(Fact)).
*(Fact) :- put(ordered, many(Fact)).
-(Fact) :- use(ordered, Fact).

% In any order: an expectation that is not met yet waits for an assumption.

=+(Fact) :- ( take(expected, Fact) ; put(timeless, once(Fact)) ).
=*(Fact) :- items(expected, Waiting), meet(Waiting, Fact, Unmet),
            set(expected, Unmet), put(timeless, many(Fact)).
=-(Fact) :- ( use(timeless, Fact) ; put(expected, Fact) ).

expectations_satisfied :- items(expected, []).

% A reusable assumption may meet any of those that wait.
meet([], _, []).
meet([Expected|Waiting], Fact, Unmet) :-
    ( Expected = Fact, Unmet = Rest ; Unmet = [Expected|Rest] ),
    meet(Waiting, Fact, Rest).

use(Store, Fact) :-
    items(Store, Items),
    select(Item, Items, Rest),
    ( Item = once(Fact), set(Store, Rest) ; Item = many(Fact) ).

take(Store, Item) :- items(Store, Items), select(Item, Items, Rest), set(Store, Rest).
put(Store, Item) :- items(Store, Items), set(Store, [Item|Items]).

items(Store, Items) :- key(Store, Key), ( nb_current(Key, Held) -> Items = Held ; Items = [] ).
set(Store, Items) :- key(Store, Key), b_setval(Key, Items).

key(ordered, '$assumed').
key(timeless, '$assumed at any time').
key(expected, '$expected').
