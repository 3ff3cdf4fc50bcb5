% findall/3, setof/3, aggregate_all/3 and the like, over goals that depend on what is assumed.
%
% The list of n answers that may or may not hold has 2^n values. So where a clause only measures or
% searches such a list, the list is never made. Its variable gives way to a bag of
% abduction_bags.pl, and each goal that uses it to an operation on the bag. In the same way a sum
% that is only compared stays a total of abduction_sums.pl.
%
% A clause is first prepared: such goals become '$gather'(Form, Goal), and the condition of an
% if-then-else becomes '$giving'(Outputs, Condition), with the variables that other goals use.
% In is in(Module, Outside), where Outside holds the rest of the clause.
:- module(abduction_collections, []).

:- use_module([library(abduction_analysis), library(abduction_polarity),
               library(abduction_residual), library(abduction_sums),
               library(abduction_uses), library(program_goals)]).

:- export([shared_variables/3, weight_of/2]).

% The goals before a cut are a condition too. In the last clause, that is all that the cut does.
prepare_clause(Written, In, IsLast, Body) :-
    In = in(Module, Outside),
    goals([Written], In, Goals),
    (   once(( append(Guards, [Cut|Rest], Goals), Cut == ! )),
        joined(Guards, Guard), \+ has_cut(Guard), goal_depends(Guard, Module, _)
    ->  giving(Guard, Outside-Rest, If),
        ( IsLast == true -> Later = Rest ; Later = [!|Rest] ),
        joined([( If -> true )|Later], Body)
    ;   joined(Goals, Body)
    ).

% Fails for a goal that has no expansion, such as an aggregate of a kind that is not known here.
prepare_collection(Goal, Module, Prepared) :-
    expanded(Goal, Expansion),
    prepare(Expansion, in(Module, Goal), Prepared).

prepare(Goal, In, Prepared) :- goals([Goal], In, Goals), joined(Goals, Prepared).

joined([], true).
joined([Goal|Goals], Body) :-
    ( Goals == [] -> Body = Goal ; Body = (Goal, Rest), joined(Goals, Rest) ).

giving(Goal, Outside, '$giving'(Outputs, Goal)) :- shared_variables(Goal, Outside, Outputs).

shared_variables(Term, Other, Shared) :-
    term_variables(Term, Variables),
    include(is_in(Other), Variables, Shared).

is_in(Term, Variable) :- contains_var(Variable, Term).

goals([], _, []).
goals([Goal|Goals], In, Prepared) :-
    In = in(Module, Outside),
    (   nonvar(Goal), replaced(Goal, In, Goals, Others)
    ->  goals(Others, In, Prepared)
    ;   (   nonvar(Goal), goal_depends(Goal, Module, _),
            within(Goal, in(Module, Outside-Goals), First)
        ->  true
        ;   First = Goal
        ),
        Prepared = [First|Rest],
        goals(Goals, in(Module, Outside-First), Rest)
    ).

% '$result'(Kind, Symbol, Result, Needs) says that Result is what a bag or total stands for.
replaced((A, B), _, Goals, [A, B|Goals]).
replaced('$result'(Kind, Symbol, Result, Needs), in(Module, Outside), Goals, Others) :-
    (   Kind == bag, nonvar(Result)
    ->  Others = ['$result'(bag, Symbol, List, Needs), List = Result|Goals]
    ;   var(Result), free_of_var(Result, Outside),
        all_uses(Goals, use(Kind, Result, Symbol, Module, Outside-Goals), Others, Needs)
    ->  true
    ;   Needs = [need(both, every, [])],
        Others = ['$gather'(value(Kind, Symbol, Result), true)|Goals]
    ).
replaced(Goal, in(Module, _), Goals, [Expansion|Goals]) :-
    goal_depends(Goal, Module, _),
    (   returns_list(Goal, Module)
    ->  needs(abduction_lists), abduction_lists:unfolded(Goal, Module, Expansion)
    ;   home(Goal, Module, library, _), expanded(Goal, Expansion)
    ).

within('|'(A, B), In, Prepared) :- within((A ; B), In, Prepared).
within((A ; B), In, (NewA ; NewB)) :-
    (   ( '$match'(A, (_ -> _)) ; '$match'(A, (_ *-> _)) ) -> within(A, In, NewA)
    ;   prepare(A, In, Inner),
        ( '$match'(Inner, (_ -> _)) -> NewA = (Inner, true) ; NewA = Inner )
    ),
    prepare(B, In, NewB).
within((If -> Then), In, (NewIf -> NewThen)) :-
    In = in(Module, Outside),
    goals([If, '$then', Then], In, Goals),
    once(( append(Tests, [Mark|Later], Goals), Mark == '$then' )),
    joined(Tests, Test), joined(Later, NewThen),
    ( goal_depends(Test, Module, _) -> giving(Test, Outside-Later, NewIf) ; NewIf = Test ).
within((If *-> Then), in(Module, Outside), (If *-> NewThen)) :-
    prepare(Then, in(Module, Outside-If), NewThen).
within(\+ Goal, In, \+ New) :- prepare(Goal, In, New).
within('$gather'(Form, Goal), in(Module, Outside), '$gather'(Form, New)) :-
    ( Form = distinct(_, Outputs) -> shared_variables(Goal, Outside, Outputs) ; true ),
    prepare(Goal, in(Module, Outside-Form), New).

expansion(once(Goal), ( Goal -> true )).
expansion(ignore(Goal), ( Goal -> true ; true )).
expansion(not(Goal), \+ Goal).
expansion(forall(Each, Test), \+ ( Each, \+ Test )).
expansion(aggregate_all(Summary, Goal, Result),
          ( '$gather'(total(Summary, Weight, Needs, Total), Goal),
            '$result'(total, Total, Result, Needs) )) :-
    weight_of(Summary, Weight).

expanded(Goal, Expansion) :-
    (   expansion(Goal, Expansion) -> true
    ;   is_collection(Goal), needs(abduction_lists), abduction_lists:expansion(Goal, Expansion)
    ).

weight_of(Summary, Weight) :- ( Summary == count -> Weight = 1 ; '$match'(Summary, sum(Weight)) ).

% The code for '$gather'(Form, Goal)

gathering(total(Label, Weight, Needs, Total), Goal, At, Conditions, Conditions, Code) :-
    !,
    At = at(Module, Place, _, _, _, _),
    sign_of([need(pro, weighed, Needs)], Weight, Goal, Module, Sign),
    inside(At, Sign, any, Tabled),
    inside(At, Sign, every, Exact),
    enclosed(Goal, Tabled, Own, Proofs),
    (   may_merge(Goal, Module)
    ->  needs(abduction_counting),
        abduction_counting:new_counting_site(Place, Site),
        Note = '$ground_counted'(Site, Instances)
    ;   Note = true
    ),
    Code = ( findall(Weight-Own, Proofs, Instances),
             (   abduction_sums:integer_total(Instances, Label, Total) -> Note
             ;   abduction_collections:exact_total(Label, Weight, Goal, Exact, Total)
             ) ).
gathering(compares(Total, Operator, Bound), _, At, Before, After,
          abduction_sums:compares(Total, Operator, Bound, Place, Before, After)) :-
    !,
    arg(2, At, Place).
gathering(value(total, Total, Value), _, At, Before, After,
          abduction_values:total_value(Total, Value, Place, Before, After)) :-
    !,
    needs(abduction_values),
    arg(2, At, Place).
gathering(Form, Goal, At, Before, After, Code) :-
    needs(abduction_lists),
    abduction_lists:gathering(Form, Goal, At, Before, After, Code).

% Where a weight is not a small integer, Prolog's order and count hold.
exact_total(Label, Weight, Goal, At, Total) :-
    maplist(needs, [abduction_closures, abduction_order, abduction_values]),
    Code = abduction_closures:run(Goal, At, [], Own),
    abduction_order:instances(Weight, Own-Code, Goal-At, Instances, _),
    abduction_values:total(Instances, Label, Total).

% It calls a predicate, whose table may make one answer of several proofs.
may_merge(Goal, Module) :-
    conjuncts(Goal, Parts, []),
    member(Part, Parts),
    goal_depends(Part, Module, _),
    \+ ( nonvar(Part), ( has_role(Part) ; Part = (\+ _) ; Part = (_ -> Then), Then == true ) ),
    !.
