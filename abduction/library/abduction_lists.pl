% The part of abduction_collections.pl that deals with lists: what each collecting goal expands to,
% and the code that gathers its bag.
:- module(abduction_lists, []).

:- use_module([library(abduction_analysis), library(abduction_bags), library(abduction_collections),
               library(abduction_conditions), library(abduction_polarity),
               library(abduction_residual), library(abduction_list_uses), library(abduction_uses)]).

expansion(distinct(Goal), '$gather'(distinct(Goal, _), Goal)).
expansion(distinct(Witness, Goal), '$gather'(distinct(Witness, _), Goal)).
expansion(findall(Item, Goal, List),
          ( '$gather'(bag(Item, Needs, Bag), Goal), '$result'(bag, Bag, List, Needs) )).
expansion(bagof(Item, Goal, List),
          ( '$gather'(groups(Item, Free, Needs, Bag), Plain),
            '$gather'(filled(Bag), true), '$result'(bag, Bag, List, Later) )) :-
    free_variables(Goal, Item, Free, Plain),
    Needs = [need(pro, any, [])|Later].
expansion(setof(Item, Goal, List),
          ( '$gather'(groups(Item, Free, Needs, Bag), Plain), '$gather'(sorted(Bag, Set), true),
            '$gather'(filled(Set), true), '$result'(bag, Set, List, Later) )) :-
    free_variables(Goal, Item, Free, Plain),
    Needs = [need(pro, any, []), need(pro, any, Later)].
expansion(aggregate_all(Summary, Goal, Result), ( findall(Item, Goal, List), Last )) :-
    summary(Summary, Item, List, Result, Last).
expansion(aggregate_all(Summary, Key, Goal, Result),
          ( findall(Key-Item, Goal, Pairs), sort(Pairs, Set), '$values'(Set, List), Last )) :-
    summary(Summary, Item, List, Result, Last).
expansion(aggregate(Summary, Goal, Result), ( bagof(Item, Goal, List), Last )) :-
    summary(Summary, Item, List, Result, Last).
expansion(aggregate(Summary, Key, Goal, Result),
          ( setof(Key-Item, Goal, Set), '$values'(Set, List), Last )) :-
    summary(Summary, Item, List, Result, Last).
expansion(include(Test, List, Passed), Expansion) :-
    sifting(Test, List, true, Passed, Expansion).
expansion(exclude(Test, List, Failed), Expansion) :-
    sifting(Test, List, false, Failed, Expansion).
expansion(partition(Test, List, Passed, Failed), (Included, Excluded)) :-
    sifting(Test, List, true, Passed, Included),
    sifting(Test, List, false, Failed, Excluded).

sifting(Test, List, Holds, Kept,
        ( '$gather'(ground(Given), true), findall(X, ( lists:member(X, List), Check ), Kept) )) :-
    ( '$match'(Test, Parameters>>_), is_list(Parameters) -> Given = List ; Given = Test-List ),
    ( Holds == true -> Check = (\+ \+ call(Test, X)) ; Check = (\+ call(Test, X)) ).

% Free is Bound^Variables. Which of the variables are still free is known only when it runs.
free_variables(Goal, Bound, Free, Plain) :-
    (   '$match'(Goal, Term^Inner) -> free_variables(Inner, Term-Bound, Free, Plain)
    ;   term_variables(Goal, Variables), Free = Bound^Variables, Plain = Goal
    ).

% Goal gives the result of an aggregate from the list of its items.
summary(Summary, Item, List, Result, Goal) :-
    (   weight_of(Summary, Item) -> Goal = '$sum'(List, Result)
    ;   '$match'(Summary, bag(Item)) -> List = Result, Goal = true
    ;   '$match'(Summary, set(Item)) -> Goal = sort(List, Result)
    ;   compound(Summary), Summary =.. [End|Parts], memberchk(End, [max, min]),
        (   Parts = [Item] -> Goal = '$extreme'(End, value, List, Result)
        ;   Parts = [Value, Witness], Item = Value-Witness,
            Goal = '$extreme'(End, witness, List, Result)
        )
    ).

% A list that comes out through a head would have to be made. So the call gives way to the clause.
unfolded(Goal, Module, Expansion) :-
    returns_list(Goal, Module),
    functor(Goal, Name, Arity), functor(Head, Name, Arity),
    '$clause_at'(Module:Head, Body, _),
    Goal =.. [_|Arguments],
    Head =.. [_|Parameters],
    foldl(passed(Goal), Arguments, Parameters, Expansion, Body).

passed(Goal, Argument, Parameter, Goals, Rest) :-
    (   var(Parameter), free_of_var(Parameter, Goal) -> Parameter = Argument, Goals = Rest
    ;   Goals = (Argument = Parameter, Rest)
    ).

% The code for '$gather'(Form, Goal)

gathering(bag(Item, Needs, Bag), Goal, At, Conditions, Conditions,
          ( Collect, abduction_bags:bag(Instances, Order, Bag) )) :-
    !,
    collecting(Item, Item, Needs, Goal, At, Instances, Order, Collect).
gathering(groups(Item, Free, Needs, Bag), Goal, At, Conditions, Conditions,
          ( abduction_bags:free_key(Free, Key), Collect,
            abduction_bags:group(Instances, Order, Key, Bag) )) :-
    !,
    collecting(Key-Item, Item, Needs, Goal, At, Instances, Order, Collect).
gathering(distinct(Witness, Outputs), Goal, At, Before, After, ( Collect, Pick )) :-
    !,
    At = at(_, Place, _, _, Order, _),
    (   Order == any, shared_variables(Outputs, Witness, Outputs0), Outputs0 == Outputs
    ->  Inside = At, Pick = abduction_bags:any_distinct(Instances, Witness, Place, Before, After)
    ;   inside(At, both, first, Inside),
        Pick = abduction_bags:first_distinct(Instances, Witness-Outputs, Place, Before, After)
    ),
    enclosed(Goal, Inside, Own, Proofs),
    Collect = findall((Witness-Outputs)-Own, Proofs, Instances).
gathering(Form, _, At, Before, After, abduction_bags:operation(Form, Place, Before, After)) :-
    arg(2, At, Place).

collecting(Template, Item, Needs, Goal, At, Instances, Order, Code) :-
    arg(1, At, Module),
    sign_of(Needs, Item, Goal, Module, Sign),
    order_of(Needs, Wanted),
    ( Wanted == every -> count_proofs ; true ),
    inside(At, Sign, Wanted, Inside),
    enclosed(Goal, Inside, Own, Proofs),
    in_order(instances(Template, Own-Proofs, Goal-Inside, Instances, Order), Code).
