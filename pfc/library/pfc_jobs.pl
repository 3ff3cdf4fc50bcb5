% Runs the goals that native chaining hands back: tests, actions, undo methods and tracing.
:- module(pfc_jobs, []).

:- export([settle/1, held/3, held_head/3, take_from_queue/0]).

% Chains until the agenda is down to Floor again. An exception is passed on only after the rest
% has been done, so that the facts are closed under the rules. If even that cannot be, as when
% memory has run out, the rest waits for the next call.
settle(Floor) :-
    (   '$pfc_work'(Floor, Job)
    ->  call_cleanup(catch(jobs(Job, Floor), Ball, finish(Floor, Ball)), '$pfc_put_off'(Floor))
    ;   true
    ).

jobs(Job, Floor) :-
    job(Job),
    ( '$pfc_work'(Floor, Next) -> jobs(Next, Floor) ; true ).

finish(Floor, Ball) :-
    (   Ball = error(resource_error(_), _)
    ->  true
    ;   once(( repeat, catch(jobs(pause, Floor), Later, Later = error(resource_error(_), _)) ))
    ),
    throw(Ball).

job(pause).
job(throw(_, _, Place, Ball)) :- throw_from(Place, Ball).
job(select) :- ignore(take_from_queue).
job(test(Trigger, Goal, Place, Outgoing)) :-
    for_each(Goal, Place, '$pfc_extend'(Trigger, none, Outgoing)).
job(match(Trigger, Goal, Place, Fact-Outgoing)) :-
    for_each(Goal, Place, '$pfc_extend'(Trigger, Fact, Outgoing)).
job(prove(Trigger, Module:Goal, Place, Outgoing)) :-
    for_each(by_prolog_rules(Module, Goal), Place, '$pfc_extend'(Trigger, proof(Goal), Outgoing)).
job(refute(Trigger, Goal, Place, Fact)) :-
    ( \+ run(Goal, Place) -> true ; '$pfc_refute'(Trigger, Fact) ).
job(disprove(Trigger, Module:Goal, Place, Test)) :-
    (   run(( by_prolog_rules(Module, Goal), Module:Test ), Place)
    ->  '$pfc_refute'(Trigger, proof(Goal))
    ;   true
    ).
job(act(Trigger, Module:Action, Place, Rest)) :-
    (   run(Module:Action, Place)
    ->  (   \+ undo_method(Action, _) -> true
        ;   '$pfc_did'(Trigger, Action) -> true
        ;   job(undo(Action))
        ),
        ( Rest == true -> true ; '$pfc_conclude'(Trigger, Module:Place, Rest) )
    ;   true
    ).
job(remove(_, Test, Place, Pattern)) :-
    findall(Fact, ( held_head(Pattern, Fact, _), \+ \+ run(Test, Place) ), Facts),
    forall(member(Fact, Facts), '$pfc_remove'(Fact)).
job(undo(Action)) :- ignore(( undo_method(Action, Method), call(user:Method) )).
job(added(Term, By)) :- pfc_debug:note_event(add, Term, By).
job(removed(Term)) :- pfc_debug:note_event(rem, Term, rule).

% The results are reported after the goal has ended, as it may itself add facts.
for_each(Goal, Place, Report) :-
    findall(Report, run(Goal, Place), Reports),
    report_last_first(Reports).

report_last_first([]).
report_last_first([Report|Reports]) :- report_last_first(Reports), call(Report).

run(Goal, Place) :- catch(Goal, Ball, throw_from(Place, Ball)).

throw_from(File:Line, Ball) :-
    (   Line > 0, '$match'(Ball, error(_, context(_, Note))), var(Note)
    ->  format(atom(Note), "in the rule at ~w:~d", [File, Line])
    ;   Line > 0, '$match'(Ball, error(_, Context)), var(Context)
    ->  Context = context(_, _),
        throw_from(File:Line, Ball)
    ;   true
    ),
    throw(Ball).

% The facts among the solutions have been matched already.
by_prolog_rules(Module, Goal) :-
    call(Module:Goal),
    \+ ( held_head(Goal, _, Test), call(user:Test) ).

undo_method(Action, Method) :-
    ( Goal = pfcUndo(Action, Method) ; Goal = pfcUndoMethod(Action, Method) ),
    '$pfc_defines'(Goal),
    call(user:Goal).

take_from_queue :-
    (   '$pfc_defines'(pfcSelect(_)),
        call(user:pfcSelect(Term)),
        '$pfc_variant'(Term, Fact)
    ->  '$pfc_take'(Fact)
    ;   '$pfc_take'(next)
    ).

% Term unifies with a fact or rule that Pfc holds. Ground is user, given or derived.
held(Term, Fact, Ground) :-
    ( '$match'(Term, Head/_) -> true ; Head = Term ),
    '$pfc_candidates'(Head, Facts),
    member(Fact, Facts),
    '$pfc_fact'(Fact, fact(Term, Ground)).

% The same for the head of a fact, which may be conditioned on Test.
held_head(Head, Fact, Test) :-
    '$pfc_candidates'(Head, Facts),
    member(Fact, Facts),
    '$pfc_fact'(Fact, fact(Term, _)),
    ( Term = _/_ -> Term = Head/Test ; Term = Head, Test = true ).
