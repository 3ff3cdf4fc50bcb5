% Which goals of a theory depend on what is assumed or observed. Both engines ask this.
%
% A goal depends on `assumed` if it may reach an abducible, on `observed` if it may reach an
% observable, on `stored` if it may post a plain CHR constraint, and on `memoised` if it may reach
% a left recursion. A call of a variable may reach anything. A predicate is Module:(Name/Arity).
:- module(abduction_analysis, []).

:- use_module(library(closures)).

:- export([analyse/0, role/2, integrity_constraint/4, calls/3, depends/2, goal_depends/3,
           callee/5, home/4, has_role/1, is_constraint/2, refuse/3]).

:- dynamic role/2, integrity_constraint/4, calls/3, calls_at_once/2, depends/2, constraint/1.

analyse :-
    maplist(retractall, [role(_, _), integrity_constraint(_, _, _, _), calls(_, _, _),
                         calls_at_once(_, _), depends(_, _), constraint(_)]),
    '$theory'(theory(Roles, Constraints, Rules)),
    forall(member(rule(Heads, Guard, Body, Place), Rules),
           assertz(integrity_constraint(Heads, Guard, Body, Place))),
    forall(member(Name/Arity-Role, Roles),
           ( functor(Head, Name, Arity), assertz(role(Head, Role)) )),
    forall(rule_of(Module, Head, Body, Place), note_calls(Module, Head, Body, Place)),
    forall(member(Indicator-Role, Roles),
           (   ( Role == observable -> Source = observed ; Source = assumed ),
               spread(user:Indicator, Source)
           )),
    forall(member(Constraint, Constraints),
           ( assertz(constraint(Constraint)), spread(Constraint, stored) )),
    forall(( calls_at_once(Caller, Callee), leads_to([Callee], [], Caller) ),
           spread(Caller, memoised)),
    spread(unknown, assumed).

has_role(Goal) :- \+ \+ role(Goal, _).

is_constraint(Goal, Module) :- functor(Goal, Name, Arity), constraint(Module:(Name/Arity)).

rule_of(Module, Head, Body, File:Line) :-
    '$modules'(Modules),
    member(Module, Modules),
    '$predicates'(Module, Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    '$properties'(Module:Head, Properties),
    memberchk(has_rules, Properties),
    memberchk(implementation_module(Module), Properties),
    '$clause_at'(Module:Head, Body, File:Line).

note_calls(Module, Head, Body, Place) :-
    functor(Head, Name, Arity),
    Caller = Module:(Name/Arity),
    forall(callee(Body, Module, proved, Callee, Use), assertz(calls(Callee, Caller, Use-Place))),
    forall(( makes_no_progress(Head, Body, Goal), callee(Goal, Module, proved, Callee, _) ),
           assertz(calls_at_once(Caller, Callee))).

% A circle of such calls would never end as plain Prolog.
makes_no_progress(Head, Body, Goal) :-
    (   atom(Head)
    ->  Goal = Body
    ;   \+ ( arg(_, Head, Arg), compound(Arg) ), first_goal(Body, Goal)
    ).

first_goal(Body, Goal) :-
    (   '$match'(Body, (First, _)) -> first_goal(First, Goal)
    ;   '$match'(Body, (If -> _)) -> first_goal(If, Goal)
    ;   '$match'(Body, (Either ; Or)) -> ( first_goal(Either, Goal) ; first_goal(Or, Goal) )
    ;   Goal = Body
    ).

leads_to([Predicate|Others], Seen, Wanted) :-
    (   Predicate == Wanted -> true
    ;   memberchk(Predicate, Seen) -> leads_to(Others, Seen, Wanted)
    ;   findall(Next, calls_at_once(Predicate, Next), Waiting, Others),
        leads_to(Waiting, [Predicate|Seen], Wanted)
    ).

spread(Predicate, Source) :-
    (   depends(Predicate, Source)
    ->  true
    ;   assertz(depends(Predicate, Source)),
        forall(calls(Predicate, Caller, _), spread(Caller, Source))
    ).

goal_depends(Goal, Module, Source) :-
    callee(Goal, Module, proved, Callee, _),
    depends(Callee, Source),
    !.

% Callee is a predicate that Goal calls. Use is `proved` where the goal's bindings and assumptions
% stay, and `tested` where its failure matters or its assumptions are undone.
callee(Goal, Module, Use0, Callee, Use) :-
    (   var(Goal)
    ->  Callee = unknown, Use = Use0
    ;   Goal = Other:Inner
    ->  ( atom(Other) -> callee(Inner, Other, Use0, Callee, Use) ; Callee = unknown, Use = Use0 )
    ;   callable(Goal),
        home(Goal, Module, Home, Properties)
    ->  (   Home \== library
        ->  functor(Goal, Name, Arity), Callee = Home:(Name/Arity), Use = Use0
        ;   subgoal(Goal, Properties, Inner, How),
            ( How == tested -> Use1 = tested ; Use1 = Use0 ),
            callee(Inner, Module, Use1, Callee, Use)
        )
    ).

home(Goal, Module, Home, Properties) :-
    (   control(Goal, _, _) -> Home = library, Properties = []
    ;   '$properties'(Module:Goal, Properties)
    ->  (   memberchk(library, Properties)
        ->  Home = library
        ;   memberchk(implementation_module(Home), Properties)
        )
    ).

subgoal(Goal, Properties, Inner, How) :-
    (   \+ \+ control(Goal, _, _)
    ->  control(Goal, Inner, How)
    ;   Goal =.. [Name, Closure|Args], memberchk(Name, [call, maplist])
    ->  same_length(Args, Extra), extended(Closure, Extra, Inner), How = proved
    ;   meta_goal(Goal, Properties, Inner),
        ( functor(Goal, foldl, _) -> How = proved ; How = tested )
    ).

control((A, B), Goal, proved) :- ( Goal = A ; Goal = B ).
control((A ; B), Goal, proved) :- ( Goal = A ; Goal = B ).
control('|'(A, B), Goal, proved) :- ( Goal = A ; Goal = B ).
control((If -> Then), Goal, How) :- ( Goal-How = If-tested ; Goal-How = Then-proved ).
control((If *-> Then), Goal, How) :- ( Goal-How = If-tested ; Goal-How = Then-proved ).
control(foreach(Each, Do), Goal, How) :- ( Goal-How = Each-tested ; Goal-How = Do-proved ).
control(catch(Try, _, Recover), Goal, proved) :- ( Goal = Try ; Goal = Recover ).
control(once(Goal), Goal, proved).
control(_^Goal, Goal, proved).
control(\+ Goal, Goal, tested).

% Gives up, with a message about the clause or rule at File:Line.
refuse(Place, Format, Arguments) :-
    format(string(Problem), Format, Arguments),
    (   Place = File:Line, Line > 0
    ->  format(string(Message), "~w:~d: ~w", [File, Line, Problem])
    ;   Message = Problem
    ),
    '$refuse'(Message).
