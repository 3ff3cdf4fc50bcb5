% Totals whose weights are not all small integers, and the values that a total can take.
:- module(abduction_values, []).

:- use_module([library(abduction_analysis), library(abduction_conditions),
               library(abduction_sums)]).

% Only integers may be added in any order.
total(Instances, Label, Total) :-
    (   integer_total(Instances, Label, Total)
    ->  true
    ;   maplist(weighed, Instances, Items),
        (   forall(member(Weight-_, Items), fits_float(Weight))
        ->  Total = total(Label, floats(Items))
        ;   Total = total(Label, numbers(Items))
        )
    ).

weighed(Expression-Conditions, Weight-Literal) :-
    Weight is Expression, any_of([Conditions], Literal).

fits_float(Weight) :- ( float(Weight) -> abs(Weight) < 1.0e200 ; is_small(Weight) ).

% One answer for each value that some of the items give.
total_value(Total, Value, Place, Before, After) :-
    Total = total(_, Sum),
    (   Sum = integers(_, Least, Items)
    ->  (   var(Value) -> foldl(add_values(Place), Items, [Least], Values), member(Value, Values)
        ;   integer(Value)
        ),
        compares(Total, =:=, Value, Place, Before, After)
    ;   arg(1, Sum, Items),
        foldl(add_cases(Place), Items, [0-true], Cases),
        member(Value-Literal, Cases),
        tested(Literal, Before, After)
    ).

add_values(Place, Weight-_, Without, Values) :-
    maplist(plus(Weight), Without, With),
    ord_union(Without, With, Values),
    check_count(Values, Place).

% A case is a partial sum, with the literal that says that the items so far give it.
add_cases(Place, Weight-Item, Old, Cases) :-
    findall(Value-Body,
            ( member(Partial-Literal, Old), affirmed(Literal, [], Conditions),
              (   Value is Partial + Weight, affirmed(Item, Conditions, Body)
              ;   Value = Partial, negated(Item, Conditions, Body)
              ) ),
            Steps),
    keysort(Steps, Sorted),
    group_pairs_by_key(Sorted, Groups),
    check_count(Groups, Place),
    pairs_keys_values(Groups, Values, Bodies),
    maplist(any_of, Bodies, Literals),
    pairs_keys_values(Cases, Values, Literals).

check_count(Values, Place) :-
    (   length(Values, Count), Count > 10000
    ->  refuse(Place, "a sum over abducibles has more than 10,000 values. Compare it in the \c
                       clause that computes it", [])
    ;   true
    ).
