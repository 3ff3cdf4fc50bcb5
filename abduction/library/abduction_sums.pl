% Sums and counts of items that hold under conditions.
%
% An instance is Weight-Conditions. A total is total(Label, Sum), where Label names it in proofs.
% Sum is integers(Id, Least, Items), floats(Items) or numbers(Items), and an item is Weight-Literal.
:- module(abduction_sums, []).

:- use_module(library(abduction_conditions)).

:- export([is_small/1, integer_total/3, compares/6]).

is_small(Weight) :- integer(Weight), abs(Weight) < 1 << 40.

% Fails if a weight is anything but a small integer. A negative one counts when its conditions fail.
integer_total(Instances, Label, total(Label, integers(Id, Least, Items))) :-
    add_instances(Instances, 0, Least, Items),
    '$ground_sum'(Items, Id).

add_instances([], Least, Least, []).
add_instances([Expression-Conditions|Instances], Before, Least, Items) :-
    Weight is Expression,
    is_small(Weight),
    (   ( Conditions == [] ; Weight =:= 0 )
    ->  After is Before + Weight, Items = Rest
    ;   ( Conditions = [Literal] -> true ; '$ground_define'([Conditions], Literal) ),
        After is Before + min(Weight, 0),
        Size is abs(Weight),
        Counted is sign(Weight) * Literal,
        Items = [Size-Counted|Rest]
    ),
    add_instances(Instances, After, Least, Rest).

compares(Total, Operator, Expression, Place, Before, After) :-
    Bound is Expression,
    (   Total = total(_, numbers(_))
    ->  abduction_values:total_value(Total, Value, Place, Before, After),
        call(Operator, Value, Bound)
    ;   limits(Operator, Limits),
        within_limits(Limits, Total, Bound, Before, After)
    ).

limits(>=, [reaches(>=)]).
limits(>, [reaches(>)]).
limits(<, [misses(>=)]).
limits(=<, [misses(>)]).
limits(=:=, [reaches(>=), misses(>)]).
limits(=\=, [Limit]) :- ( Limit = misses(>=) ; Limit = reaches(>) ).

% A sum has one literal for each threshold. So a proof that needs both it and its opposite ends
% here, before it can divide by a length that it has shown not to be 0.
within_limits([], _, _, Conditions, Conditions).
within_limits([Limit|Limits], Total, Bound, Before, After) :-
    arg(1, Limit, Operator),
    threshold(Total, Operator, Bound, Literal),
    ( Limit = reaches(_) -> affirmed(Literal, Before, Middle) ; negated(Literal, Before, Middle) ),
    \+ ( integer(Literal), Middle = [New|_], Opposite is -New, memberchk(Opposite, Before) ),
    within_limits(Limits, Total, Bound, Middle, After).

threshold(total(Label, Sum), Operator, Bound, Literal) :-
    (   Sum = integers(Id, Least, _)
    ->  Near is max(-(1 << 60), min(Bound, 1 << 60)),
        ( Operator == (>=) -> Whole is ceiling(Near) ; Whole is floor(Near) + 1 ),
        More is max(0, min(Whole - Least, 1 << 59)),
        '$ground_at_least'(Id, More, Literal),
        Goal = (Label >= Whole)
    ;   Sum = floats(Items),
        '$ground_floats_reach'(Items, Operator, Bound, Literal),
        Goal =.. [Operator, Label, Bound]
    ),
    ( integer(Literal), Literal > 0 -> '$ground_label'(Literal, Goal) ; true ).
