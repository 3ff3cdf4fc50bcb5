% Turns goals into the plans that abduction_scout.pl runs.
%
% Most goals become step(Reads, Outputs, Kind, Action). Such a goal waits while a variable of Reads
% is not known, and meanwhile those of Outputs are not known either. Kind is what is noted of the
% abducibles that it waits for.
:- module(abduction_scout_plan, []).

:- use_module([library(abduction_analysis), library(abduction_closures), library(program_goals)]).

:- export([forget_plans/0, plan/3, meta_plan/2, clause_plan/4, changes_state/1, may_test/1,
           is_in_constraint_body/1]).

:- dynamic is_planned/2, planned/5.

forget_plans :- retractall(is_planned(_, _)), retractall(planned(_, _, _, _, _)).

% Guarded is guarded(Guard, Plan) if the clause starts with a guard of plain Prolog and a cut.
clause_plan(Module:Goal, Plan, Guarded, Place) :-
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    (   is_planned(Head, Module) -> true
    ;   assertz(is_planned(Head, Module)),
        forall('$clause_at'(Module:Head, Body, Line), add_plan(Head, Module, Body, Line))
    ),
    planned(Goal, Module, Plan, Guarded, Place).

add_plan(Head, Module, Body, Place) :-
    plan(Body, Module, Plan),
    conjuncts(Body, Goals, []),
    (   once(( append(Tests, [Cut|Later], Goals), Cut == ! )),
        conjunction(Tests, Guard), \+ goal_depends(Guard, Module, _)
    ->  conjunction(Later, Rest), plan(Rest, Module, After), Guarded = guarded(Module:Guard, After)
    ;   Guarded = none
    ),
    assertz(planned(Head, Module, Plan, Guarded, Place)).

conjunction([], true).
conjunction([Goal|Goals], (Goal, Rest)) :- conjunction(Goals, Rest).

plan(Goal, Module, Plan) :-
    (   var(Goal) -> Plan = step(Goal, Goal, handed, meta(Module:call(Goal)))
    ;   Goal = Other:Inner -> ( atom(Other) -> plan(Inner, Other, Plan) ; Plan = stop )
    ;   \+ ( callable(Goal), home(Goal, Module, _, _) ) -> Plan = bind(Module:Goal)
    ;   home(Goal, Module, Home, Properties), Home \== library
    ->  program_plan(Goal, Home, Properties, Plan)
    ;   control_plan(Goal, Module, Plan) -> true
    ;   goal_depends(Goal, Module, _) -> dependent_plan(Goal, Module, Plan)
    ;   library_plan(Goal, Module, Plan)
    ).

program_plan(Goal, Home, Properties, Plan) :-
    (   role(Goal, Role) -> ( Role == observable -> Plan = observe(Goal) ; Plan = assume(Goal) )
    ;   is_constraint(Goal, Home) -> Plan = stop
    ;   \+ memberchk(has_rules, Properties) -> Plan = bind(Home:Goal)
    ;   goal_depends(Goal, Home, _) -> Plan = step(Goal, Goal, delayed, rule(Home:Goal))
    ;   Plan = step(Goal, Goal, delayed, plain(Home:Goal))
    ).

control_plan(!, _, true).
control_plan(true, _, true).
control_plan(_^Goal, Module, Plan) :- plan(Goal, Module, Plan).
control_plan((A, B), Module, and(First, Second)) :-
    (   has_cut(B)
    ->  conjuncts((A, B), Goals, []),
        once(( append(Early, [Last|Later], Goals), has_cut(Last),
               \+ ( member(Goal, Later), has_cut(Goal) ) )),
        conjunction(Early, Guard), committed(Guard, Module, First),
        conjunction([Last|Later], Rest), plan(Rest, Module, Second)
    ;   plan(A, Module, First), plan(B, Module, Second)
    ).
control_plan('|'(A, B), Module, Plan) :- control_plan((A ; B), Module, Plan).
control_plan((A ; B), Module, Plan) :-
    plan(B, Module, Else),
    (   '$match'(A, (If -> Then)) -> conditional(If, once(If), Then, Else, Module, Plan)
    ;   '$match'(A, (If *-> Then)) -> conditional(If, If, Then, Else, Module, Plan)
    ;   plan(A, Module, First), Plan = or(First, Else)
    ).
control_plan((If -> Then), Module, Plan) :- control_plan((If -> Then ; fail), Module, Plan).
control_plan((If *-> Then), Module, Plan) :- control_plan((If *-> Then ; fail), Module, Plan).
control_plan(once(Goal), Module, Plan) :- control_plan((Goal -> true), Module, Plan).
control_plan(ignore(Goal), Module, Plan) :- control_plan((Goal -> true ; true), Module, Plan).
control_plan(Goal, Module, step(Closure, Goal, handed, meta(Module:Goal))) :-
    compound(Goal),
    compound_name_arguments(Goal, Name, [First|_]),
    memberchk(Name, [call, maplist, phrase]),
    ( var(First) -> Closure = First ; Closure = [] ).

committed(Goal, Module, Plan) :-
    plan(Goal, Module, Loose),
    ( goal_depends(Goal, Module, _) -> Plan = commit(Loose) ; Plan = Loose ).

conditional(If, Test, Then, Else, Module, if(If, Exact, or(and(Tried, After), Else))) :-
    committed(If, Module, Tried),
    plan(Then, Module, After),
    ( goal_depends(If, Module, _) -> Exact = none ; Exact = (Module:Test -> After ; Else) ).

dependent_plan(Goal, Module, Plan) :-
    (   ( Goal = (\+ Inner) ; Goal = not(Inner) )
    ->  plan(Inner, Module, Own), Plan = step(Goal, [], tested, inside(signed(con, Own), []))
    ;   ( Goal = forall(Each, Do), Outputs = [] ; Goal = foreach(Each, Do), Outputs = Do )
    ->  plan(Each, Module, First), plan(Do, Module, Second),
        Plan = step(Goal, Outputs, delayed, inside(and(signed(con, First), Second), Outputs))
    ;   Goal = catch(Try, _, Recover) -> plan((Try ; Recover), Module, Plan)
    ;   ( Goal = distinct(Inner) ; Goal = distinct(_, Inner) ) -> committed(Inner, Module, Plan)
    ;   '$properties'(Module:Goal, Properties), meta_goal(Goal, Properties, Inner)
    ->  term_variables(Goal, Own), term_variables(Own-Inner, All), append(Own, Extra, All),
        plan(Inner, Module, Each),
        outputs(Goal, Outputs),
        Action = inside(and(unknown(Extra), signed(both, Each)), Outputs),
        Plan = step(Goal, Outputs, delayed, Action)
    ;   Plan = stop
    ).

outputs(Goal, Outputs) :-
    (   ( Goal = findall(_, _, Result) ; Goal = aggregate_all(_, _, Result) ) -> Outputs = Result
    ;   Outputs = Goal
    ).

library_plan(Goal, Module, Plan) :-
    Action = builtin(Module:Goal),
    (   Goal = (_ = _) -> Plan = bind(Goal)
    ;   Goal = dif(_, _) -> Plan = true
    ;   Goal = (Result is Expression) -> Plan = step(Expression, Result, tested, Action)
    ;   is_test(Goal) -> Plan = step(Goal, [], tested, Action)
    ;   Goal = memberchk(Item, List)
    ->  Plan = if(Goal, (Module:Goal -> true ; bind(fail)), Loose),
        library_plan(member(Item, List), lists, Loose)
    ;   outputs(Goal, Outputs),
        Step = step(Goal, Outputs, handed, Action),
        ( lists_values(Goal, Ready) -> Plan = bind_if(Ready, Module:Goal, Step) ; Plan = Step )
    ).

% Once Ready holds, Goal has the same answers whichever of its arguments are bound.
lists_values(member(_, List), is_list(List)).
lists_values(select(_, List, _), is_list(List)).
lists_values(nth0(_, List, _), is_list(List)).
lists_values(nth1(_, List, _), is_list(List)).
lists_values(append(_, _, List), is_list(List)).
lists_values(between(Low, High, _), ( integer(Low), integer(High) )).

is_test(Goal) :-
    functor(Goal, Name, Arity),
    (   Arity =:= 2
    ->  memberchk(Name, [==, \==, \=, @<, @>, @=<, @>=, <, >, =<, >=, =:=, =\=, forall])
    ;   Arity =:= 1, memberchk(Name, [\+, not, atom, atomic, number, integer, float, compound])
    ).

% The plan of call/N, maplist or phrase, now that the arguments are known.
meta_plan(Module:Goal, Plan) :-
    Goal =.. [Name, Closure|Args],
    (   \+ callable(Closure) -> Plan = stop
    ;   Name == call -> applied(Closure, Args, Inner), plan(Inner, Module, Plan)
    ;   Name == phrase
    ->  dcg_translate_rule((body --> Closure), (body(In, Out) :- Inner)),
        ( Args = [List] -> Rest = [] ; Args = [List, Rest] ),
        plan((In = List, Out = Rest, Inner), Module, Plan)
    ;   member(List, Args), is_list(List)
    ->  maplist(same_length(List), Args), calls_over(Args, Closure, Calls),
        plan(Calls, Module, Plan)
    ;   dependent_plan(Goal, Module, Plan)
    ).

calls_over(Lists, Closure, Goals) :-
    (   maplist(first_and_rest, Lists, Firsts, Rests)
    ->  Call =.. [call, Closure|Firsts], Goals = (Call, More), calls_over(Rests, Closure, More)
    ;   Goals = true
    ).

first_and_rest([First|Rest], First, Rest).

% Whether the search engine needs a scout, and can have one

part_of_program(Part) :-
    program_predicate(Module:Head, Properties),
    memberchk(has_rules, Properties),
    \+ has_role(Head), \+ is_constraint(Head, Module),
    \+ ( functor(Head, Name, _), sub_atom(Name, 0, 1, _, $) ),
    '$clause_at'(Module:Head, Body, _),
    sub_term(Part, Body),
    callable(Part).

may_test(Goal) :-
    (   ( Body = Goal ; integrity_constraint(_, _, Body, _) ), sub_term(Part, Body), callable(Part)
    ;   part_of_program(Part)
    ),
    ( is_test(Part) ; functor(Part, Name, Arity), sees_variables(Name/Arity) ),
    !.

% These commit to an answer or compare, so it matters whether a value comes before or after them.
sees_variables(Indicator) :-
    memberchk(Indicator,
              [(is)/2, (->)/2, (*->)/2, !/0, once/1, ignore/1, memberchk/2, var/1, nonvar/1,
               ground/1, compare/3, sort/2, sort/4, msort/2, keysort/2, list_to_set/2, is_set/1,
               findall/3, bagof/3, setof/3, aggregate_all/3, include/3, exclude/3, subtract/3,
               delete/3]).

% A trial run would leave its traces.
changes_state(_) :- calls(state(_), _, _), !.
changes_state(Goal) :-
    ( sub_term(Part, Goal) ; part_of_program(Part) ),
    compound(Part),
    functor(Part, Name, _),
    (   has_effect(Name)
    ;   memberchk(Name, [gensym, open, see, read, read_term, get_char, get_code, get_byte,
                         read_line_to_string, read_line_to_codes, json_read, csv_read_row,
                         csv_read_stream])
    ),
    home(Part, user, library, _),
    !.

% The body of an integrity constraint may bind or test an argument of this abducible.
is_in_constraint_body(Name/Arity) :-
    functor(Head, Name, Arity),
    integrity_constraint(Heads, _, Body, _),
    member(Head, Heads),
    term_variables(Head, Variables),
    member(Variable, Variables),
    contains_var(Variable, Body),
    !.
