% Sums and counts over goals that depend on what is assumed.
:- module(abduction_sums, []).

:- use_module([library(abduction_analysis), library(program_goals)]).

:- export([fuse_sums/4, weight_of/2, may_be_negative/2, new_sum/3, sum_compares/6, sum_equals/5]).

% A total that its clause only compares is never worked out. Each comparison of it becomes
% aggregate_all(compared(Spec, Operator, Bound), Goal, true), which grounds to one condition.
fuse_sums(Head, Body, Module, Fused) :-
    (   sub_term(Part, Body),
        ( '$match'(Part, aggregate_all(_, _, _)) ; '$match'(Part, findall(_, _, _)) )
    ->  fuse(Body, in(Head-Body, Module), Fused)
    ;   Fused = Body
    ).

fuse(Body, In, Fused) :-
    (   '$match'(Body, (_, _))
    ->  conjuncts(Body, Goals, []), fuse_goals(Goals, In, Fused)
    ;   compound(Body), Body =.. [Name|Parts], memberchk(Name, [;, ->, \+])
    ->  maplist(fuse_in(In), Parts, Others), Fused =.. [Name|Others]
    ;   Fused = Body
    ).

fuse_in(In, Body, Fused) :- fuse(Body, In, Fused).

fuse_goals([], _, true).
fuse_goals([Goal|Goals], In, Fused) :-
    In = in(Clause, Module),
    (   '$match'(Goal, findall(Item, Each, List)), goal_depends(Each, Module, _),
        var(List), occurrences_of_var(List, Clause, 2),
        Goals = [Next|Later], totals(Next, List, Item, Spec, Total)
    ->  fuse_goals([aggregate_all(Spec, Each, Total)|Later], In, Fused)
    ;   '$match'(Goal, aggregate_all(Spec, Each, Total)), goal_depends(Each, Module, _),
        var(Total), weight_of(Spec, _),
        kept_apart(Spec-Each, Goals, OwnSpec-OwnEach, Moved, Later),
        comparisons(Goals, Total, OwnSpec, OwnEach, Later, Count),
        Count > 0, Uses is Count + 1, occurrences_of_var(Total, Clause, Uses)
    ->  fuse_goals(Moved, In, Fused)
    ;   fuse(Goal, In, First), Fused = (First, Rest), fuse_goals(Goals, In, Rest)
    ).

totals(Goal, List, Item, Spec, Total) :-
    compound(Goal),
    Goal =.. [Name, Same, Total],
    Same == List,
    memberchk(Name-Spec, [length-count, sum_list-sum(Item), sumlist-sum(Item)]).

weight_of(Spec, Weight) :- ( Spec == count -> Weight = 1 ; '$match'(Spec, sum(Weight)) ).

% It is a negative number, or may come from a table that has one.
may_be_negative(Weight, _) :- number(Weight), !, Weight < 0.
may_be_negative(Weight, Each) :-
    var(Weight),
    conjuncts(Each, Goals, []),
    once(( member(Goal, Goals), contains_var(Weight, Goal), is_table(Goal),
           \+ \+ ( call(user:Goal), number(Weight), Weight < 0 ) )).

% The aggregate moves down past other goals. Where those share variables with it, it takes copies
% at its old place, so that it does not see what they bind.
kept_apart(Aggregate, Goals, Own, Moved, Later) :-
    term_variables(Aggregate, Variables),
    partition(is_in(Goals), Variables, Shared, Others),
    copy_term(Others-Shared-Aggregate, Others-Copies-Own),
    ( Shared == [] -> Moved = Later ; Moved = [copy_term(Shared, Copies)|Later] ).

is_in(Term, Variable) :- contains_var(Variable, Term).

comparisons([], _, _, _, [], 0).
comparisons([Goal|Goals], Total, Spec, Each, [New|News], Count) :-
    comparisons(Goals, Total, Spec, Each, News, Later),
    (   comparison(Goal, Total, Operator, Bound)
    ->  New = aggregate_all(compared(Spec, Operator, Bound), Each, true), Count is Later + 1
    ;   New = Goal, Count = Later
    ).

comparison(Goal, Total, Operator, Bound) :-
    compound(Goal),
    Goal =.. [Name, Left, Right],
    memberchk(Name-Mirror, [(<)-(>), (>)-(<), (=<)-(>=), (>=)-(=<), (=:=)-(=:=), (=\=)-(=\=)]),
    ( Left == Total -> Operator-Bound = Name-Right ; Right == Total, Operator-Bound = Mirror-Left ),
    free_of_var(Total, Bound).

% What rewritten clauses call

% Instances has Weight-Conditions for each solution. A negative weight counts when they fail.
new_sum(Instances, Place, sum(Id, Least, Items)) :-
    foldl(add_instance(Place), Instances, 0-Items, Least-[]),
    '$ground_sum'(Items, Id).

add_instance(Place, Expression-Conditions, Before-Items, After-Rest) :-
    Weight is Expression,
    (   integer(Weight), abs(Weight) < 1 << 40
    ->  true
    ;   refuse(Place, "a sum over abducibles takes integers below 2^40, and not ~q", [Weight])
    ),
    (   ( Conditions == [] ; Weight =:= 0 )
    ->  After is Before + Weight, Items = Rest
    ;   ( Conditions = [Literal] -> true ; '$ground_define'([Conditions], Literal) ),
        After is Before + min(Weight, 0),
        Size is abs(Weight),
        Counted is sign(Weight) * Literal,
        Items = [Size-Counted|Rest]
    ).

sum_compares(Operator, Sum, Expression, Label, Before, After) :-
    Bound is Expression,
    Least is ceiling(Bound),
    Above is floor(Bound) + 1,
    (   Operator == (>=) -> reaches(Sum, Least, Label, Before, After)
    ;   Operator == (>) -> reaches(Sum, Above, Label, Before, After)
    ;   Operator == (<) -> stays_below(Sum, Least, Label, Before, After)
    ;   Operator == (=<) -> stays_below(Sum, Above, Label, Before, After)
    ;   Operator == (=:=)
    ->  reaches(Sum, Least, Label, Before, Middle), stays_below(Sum, Above, Label, Middle, After)
    ;   stays_below(Sum, Least, Label, Before, After)
    ;   reaches(Sum, Above, Label, Before, After)
    ).

% One answer for each total that some of the items give.
sum_equals(Sum, Total, Place-Label, Before, After) :-
    Sum = sum(_, Least, Items),
    (   var(Total) -> foldl(add_totals(Place), Items, [Least], Totals), member(Total, Totals)
    ;   integer(Total)
    ),
    sum_compares(=:=, Sum, Total, Label, Before, After).

add_totals(Place, Weight-_, Without, Totals) :-
    maplist(plus(Weight), Without, With),
    ord_union(Without, With, Totals),
    (   length(Totals, Count), Count > 10000
    ->  refuse(Place, "a sum over abducibles has more than 10,000 values. Compare it in the \c
                       clause that computes it", [])
    ;   true
    ).

reaches(Sum, Bound, Label, Before, After) :-
    threshold(Sum, Bound, Label, Literal),
    ( integer(Literal) -> After = [Literal|Before] ; Literal == true, After = Before ).

stays_below(Sum, Bound, Label, Before, After) :-
    threshold(Sum, Bound, Label, Literal),
    (   integer(Literal) -> Negative is -Literal, After = [Negative|Before]
    ;   Literal == false, After = Before
    ).

threshold(sum(Id, Least, _), Bound, Label, Literal) :-
    More is max(0, min(Bound - Least, 1 << 59)),
    '$ground_at_least'(Id, More, Literal),
    ( integer(Literal), Literal > 0 -> '$ground_label'(Literal, Label >= Bound) ; true ).
