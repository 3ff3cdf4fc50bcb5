% The goals that can work on a bag in place of a list, or on a total in place of a number.
%
% Each use has a need(Sign, Order, Further). Sign is how more items bear on its success, and Order
% is what it must know of the proofs; see abduction_residual.pl. A use that makes another bag or
% total has the needs of that as Further.
:- module(abduction_uses, []).

:- use_module([library(abduction_analysis), library(abduction_polarity), library(program_goals)]).

:- export([all_uses/4, sign_of/5]).

% Use is use(Kind, Variable, Symbol, Module, Clause). Fails if some goal needs the value of
% Variable.
all_uses(Goals, Use, New, Needs) :-
    foldl(uses(Use, pro), Goals, New, Needs, []),
    arg(2, Use, Variable),
    free_of_var(Variable, New).

uses(Use, Sign, Goal, New, Needs, Rest) :-
    Use = use(Kind, Variable, Symbol, Module, Clause),
    (   free_of_var(Variable, Goal)
    ->  New = Goal, Needs = Rest
    ;   nonvar(Goal), \+ ( home(Goal, Module, Home, _), Home \== library ),
        (   parts(Goal, New, Parts)
        ->  foldl(part_uses(Use, Sign), Parts, Needs, Rest)
        ;   once(( use(Kind, Goal, Clause, Subject, Symbol, New, need(Own, Order, Further)),
                   Subject == Variable )),
            times(Own, Sign, Both),
            Needs = [need(Both, Order, Further)|Rest]
        )
    ).

part_uses(Use, Outer, part(Own, Goal, New), Needs, Rest) :-
    times(Own, Outer, Sign),
    uses(Use, Sign, Goal, New, Needs, Rest).

parts((A, B), (C, D), [part(pro, A, C), part(pro, B, D)]).
parts((A ; B), (C ; D), [part(pro, A, C), part(pro, B, D)]).
parts((A -> B), (C -> D), [part(both, A, C), part(pro, B, D)]).
parts(\+ A, \+ B, [part(con, A, B)]).
parts(not(A), \+ B, [part(con, A, B)]).
parts(once(A), once(B), [part(both, A, B)]).
parts(forall(A, B), forall(C, D), [part(con, A, C), part(pro, B, D)]).
parts(findall(Item, A, List), findall(Item, B, List), [part(both, A, B)]).
parts(aggregate_all(Summary, A, Result), aggregate_all(Summary, B, Result), [part(both, A, B)]).

% New does with the bag or total what Goal does with Subject.
use(bag, Goal, Clause, Subject, Bag, New, Need) :-
    abduction_list_uses:list_use(Goal, Clause, Subject, Bag, New, Need).
use(total, Goal, _, Subject, Total, '$gather'(compares(Total, Operator, Bound), true), Need) :-
    Goal =.. [Name, Left, Right],
    comparison(Name, Mirror),
    ( Subject-Operator-Bound = Left-Name-Right ; Subject-Operator-Bound = Right-Mirror-Left ),
    (   memberchk(Operator, [>, >=]) -> Need = need(pro, any, [])
    ;   memberchk(Operator, [<, =<]) -> Need = need(con, any, [])
    ;   Need = need(both, any, [])
    ).
comparison(<, >).     comparison(>, <).     comparison(=<, >=).
comparison(>=, =<).   comparison(=:=, =:=). comparison(=\=, =\=).

% How the items of a collection bear on its clause. Item is the template, and Goal gives the items.
sign_of(Needs, Item, Goal, Module, Sign) :-
    findall(Own, need_sign(Needs, Own), Signs),
    (   is_weighed(Needs), may_be_negative(Item, Goal, Module) -> Sign = both
    ;   sort(Signs, [Only]) -> Sign = Only
    ;   Sign = both
    ).

need_sign(Needs, Sign) :-
    member(need(Own, _, Further), Needs),
    ( Further == [] -> Sign = Own ; need_sign(Further, Inner), times(Own, Inner, Sign) ).

is_weighed(Needs) :-
    member(need(_, Order, Further), Needs),
    ( Order == weighed ; is_weighed(Further) ),
    !.

% It is a negative number, or may come from a table that has one.
may_be_negative(Weight, _, _) :- number(Weight), !, Weight < 0.
may_be_negative(Weight, _, _) :- nonvar(Weight), !, has_minus(Weight).
may_be_negative(Weight, Each, Module) :-
    conjuncts(Each, Goals, []),
    member(Goal, Goals),
    contains_var(Weight, Goal),
    (   is_table(Goal)
    ->  \+ \+ ( call(user:Goal), number(Weight), Weight < 0 )
    ;   findall(Callee, callee(Goal, Module, proved, Callee, _), Callees),
        reachable(Callees, Below),
        member(Home:(Name/Arity), Below),
        functor(Head, Name, Arity),
        '$clause_at'(Home:Head, Body, _),
        has_minus(Head-Body)
    ),
    !.

has_minus(Term) :- sub_term(Part, Term), number(Part), Part < 0.
