% Finds the values that later goals give to an abducible that was called with unbound variables.
%
% It runs the theory loosely, so that it has every proof that Prolog could have under any set of
% facts, and more. Abducibles always succeed, negations and cuts prune nothing, and a goal on a
% value that is not known yet is put off. An engine then lets the abducible range over what was
% found.
%
% The state is a list of what is pending:
%   wait(Atom, Site)               an abducible that is not ground. Site is Name/Arity-Place.
%   unknown(Term, Site)            a real run would have bound it. Site may be `none`.
%   later(Inputs, Step, Outputs)   a goal that waits for Inputs.
% A context is Place-Sign, with the signs of abduction_polarity.pl.
:- module(abduction_scout, []).

:- use_module([library(abduction_analysis), library(abduction_polarity),
               library(abduction_scout_plan)]).

% late(Hash, Atom) has the values that were found, and met(Hash, Atom) all ground abducibles.
% noted(What, Site) says of an abducible that its variables were
%   lost       never bound,
%   delayed    given to a goal that had to wait,
%   tested     given to a test, or
%   handed     given to a goal that might bind them in some way that is not followed here.
:- dynamic late/2, met/2, noted/2, given/1, fatal/1.
% A round has to be repeated only if it has read something that could still grow: the `answers` of a
% table that was not finished, or the `abducibles` that were there so far.
:- dynamic visited/1, finished/1, answer/3, has_grown/0, has_read/1.

% call(Given, Atom) gives the atoms that are known from elsewhere. Fails if it gives up, which it
% does as soon as one of the sites in Fatal is lost.
scout(Goal, Given, Fatal) :-
    maplist(retractall, [late(_, _), met(_, _), noted(_, _), answer(_, _, _), given(_), fatal(_)]),
    forget_plans,
    assertz(given(Given)),
    forall(member(Site, Fatal), assertz(fatal(Site))),
    nb_setval('$scout_steps', 0),
    copy_term_nat(Goal, Copy),
    catch(with_output_to(string(_), rounds(Copy)), '$scout_gives_up', fail).

% Ranging has the abducibles that search must bind as it calls them. Unchecked has those of which it
% is not known whether a test meets their variables.
scout_for_search(Goal, Given, Ranging, Unchecked) :-
    (   \+ may_test(Goal)
    ->  Ranging = [], Unchecked = []
    ;   changes_state(Goal)
    ->  Ranging = [], findall(Abducible, abducible(Abducible), Unchecked)
    ;   (   scout(Goal, Given, []) -> IsWhole = true ; IsWhole = false ),
        findall(Abducible, ( IsWhole == true, can_range(Abducible) ), Ranging),
        findall(Abducible, ( IsWhole == false, abducible(Abducible) ), Unchecked),
        forall(( IsWhole == true, noted(tested, Abducible-Place),
                 \+ memberchk(Abducible, Ranging) ),
               tested_unbound(Abducible-Place))
    ).

abducible(Name/Arity) :- role(Head, Role), Role \== observable, functor(Head, Name, Arity).

% The line is known if the abducible has one caller.
warn_unchecked(Abducible) :-
    findall(Own, calls(user:Abducible, _, _-Own), Places),
    ( sort(Places, [Place]) -> true ; Place = query ),
    warn_of_test(Abducible-Place).

warn_of_test(Abducible-Place) :-
    warn(Place, "a test may look at an argument of the abducible ~q before it is bound, and \c
                 explanations may be wrong or missing. Bind it before the call", [Abducible]).

% The body of a constraint is followed only for ground heads.
can_range(Abducible) :-
    \+ ( noted(lost, _), integrity_constraint(_, _, Body, _), goal_depends(Body, user, assumed) ),
    distinct(Abducible, is_looked_at(Abducible)),
    \+ noted(lost, Abducible-_).

is_looked_at(Abducible) :- noted(delayed, Abducible-_).
is_looked_at(Name/Arity) :-
    distinct(Name/Arity, ( late(_, Atom), functor(Atom, Name, Arity) )),
    is_in_constraint_body(Name/Arity).

tested_unbound(Site) :-
    Site = Abducible-Place,
    (   ( noted(handed, Site) ; is_in_constraint_body(Abducible) )
    ->  true
    ;   noted(lost, Site)
    ->  refuse(Place, "a test needs the value of an argument of the abducible ~q, and no goal \c
                       binds it. Add one that lists its values", [Abducible])
    ;   warn_of_test(Site)
    ).

rounds(Goal) :-
    maplist(retractall, [visited(_), finished(_), has_grown, has_read(_)]),
    forall(root(Goal, Body, Context), ( plan(Body, user, Plan), explore(Plan, Context, []) )),
    ( has_grown, has_read(_) -> rounds(Goal) ; true ).

root(Goal, Goal, query-pro).
root(_, ic_violated, query-con) :- current_predicate(user:(ic_violated/0)).
root(_, (Guard, Body), Place-pro) :-
    integrity_constraint(Heads, Guard, Body, Place),
    goal_depends(Body, user, assumed),
    maplist(present, Heads).

present(Atom) :-
    ( \+ \+ role(Atom, observable) -> true ; note_read(abducibles) ),
    given(Given),
    distinct(Atom, ( call(Given, Atom) ; met(_, Atom) )).

note_read(What) :- ( has_read(What) -> true ; assertz(has_read(What)) ).

% All proofs of a goal whose bindings go no further.
explore(Plan, Context, State) :- forall(run(Plan, Context, State, Last), finish(Last, [], _)).

spend(Steps) :-
    nb_getval('$scout_steps', Before),
    After is Before + Steps,
    nb_setval('$scout_steps', After),
    ( ( After > 5000000 ; After > 100000, noted(lost, _) ) -> throw('$scout_gives_up') ; true ).

% run(Plan, Context, Before, After), for the plans of abduction_scout_plan.pl.
run(true, _, State, State).
run(stop, _, _, _) :- throw('$scout_gives_up').
run(and(A, B), Context, Before, After) :-
    run(A, Context, Before, Middle), run(B, Context, Middle, After).
run(or(A, B), Context, Before, After) :-
    ( run(A, Context, Before, After) ; run(B, Context, Before, After) ).
run(signed(Own, Plan), Place-Outer, Before, After) :-
    times(Own, Outer, Sign), run(Plan, Place-Sign, Before, After).
run(unknown(Term), _, State, [unknown(Term, none)|State]).
run(observe(Atom), _, Before, After) :- present(Atom), wake(Before, After).
run(assume(Atom), Place-Sign, Before, After) :-
    (   ground(Atom) -> meet(Atom), After = Before
    ;   Sign == con -> present(Atom), wake(Before, After)
    ;   functor(Atom, Name, Arity), After = [wait(Atom, Name/Arity-Place)|Before]
    ).
run(bind(Goal), _, Before, After) :- native(Goal, Before, Middle), wake(Middle, After).
run(bind_if(Ready, Goal, Otherwise), Context, Before, After) :-
    (   call(Ready) -> run(bind(Goal), Context, Before, After)
    ;   run(Otherwise, Context, Before, After)
    ).
run(if(Test, Exact, Loose), Context, Before, After) :-
    unknown_variables(Test, Before, Inputs),
    (   Inputs == [], Exact = (If -> Then ; Else)
    ->  (   native(If, Before, Middle) *-> run(Then, Context, Middle, After)
        ;   run(Else, Context, Before, After)
        )
    ;   note_inputs(Inputs, tested, Before), run(Loose, Context, Before, After)
    ).
% Where success helps, a value that the later goals reject can only do harm by taking the cut. So an
% abducible may go on waiting past it. Elsewhere such a value might be the very explanation.
run(commit(Plan), Place-Sign, Before, After) :-
    run(Plan, Place-both, Before, Middle),
    force(Middle, After),
    forall(( member(Entry, After), Entry = wait(Atom, Site),
             \+ ( member(Old, Before), Old == Entry ) ),
           ( ground(Atom) -> found(Atom) ; Sign == pro -> true ; lose(Site) )).
run(step(Reads, Outputs, Kind, Action), Context, Before, After) :-
    unknown_variables(Reads, Before, Inputs),
    (   Inputs == []
    ->  act(Action, Context, Before, Middle), wake(Middle, After)
    ;   note_inputs(Inputs, Kind, Before),
        % It must not see what later goals bind, but for the values that it waits for.
        copy_term_nat(Inputs-Outputs-Action, Inputs-Copies-Own),
        After = [later(Inputs, step(Own, Context, Copies), Outputs)|Before]
    ).

act(builtin(Goal), _, Before, After) :- native(Goal, Before, After).
act(plain(Goal), Context, Before, After) :-
    (   unknown_variables(Goal, Before, []) -> native(Goal, Before, After)
    ;   act(rule(Goal), Context, Before, After)
    ).
act(rule(Goal), _-Sign, Before, After) :-
    projection(Goal, Before, Unknown),
    hashed(Sign-Goal-Unknown, Table),
    (   finished(Table) -> true
    ;   visited(Table) -> note_read(answers)
    ;   assertz(visited(Table)),
        forall(clause_proof(Goal, Sign, Unknown, Pending), add_answer(Table, Goal-Pending)),
        assertz(finished(Table))
    ),
    answer(Table, _, Goal-Pending),
    spend(1),
    append(Pending, Before, After).
act(inside(Plan, Outputs), Context, Before, [unknown(Outputs, none)|Before]) :-
    projection(Plan, Before, Unknown),
    explore(Plan, Context, Unknown).
act(meta(Goal), Context, Before, After) :- meta_plan(Goal, Plan), run(Plan, Context, Before, After).

% An error may be due to a proof that no real run has. If it is not, the engine will meet it.
native(Goal, Before, After) :-
    catch(( Goal, After = Before ), error(_, _), After = [unknown(Goal, none)|Before]),
    spend(1).

% A cut does prune if nothing before it is in doubt.
clause_proof(Goal, Sign, Unknown, Pending) :-
    term_variables(Unknown, Variables),
    clause_plan(Goal, Whole, Guarded, Place),
    (   Guarded = guarded(Guard, Rest), term_variables(Variables, Same), Same == Variables,
        unknown_variables(Guard, Unknown, [])
    ->  native(Guard, Unknown, State), !, run(Rest, Place-Sign, State, Last)
    ;   run(Whole, Place-Sign, Unknown, Last)
    ),
    finish(Last, Goal, Pending).

% At the end of a clause, only what its head can still bind stays pending.
finish(State, Head, Pending) :-
    force(State, Forced),
    term_variables(Head, Variables),
    foldl(settled(Variables), Forced, Waiting, Unknown),
    projection(Head, Forced, Unknown),
    list_to_set(Waiting, Pending).

settled(Variables, Entry, Waiting, Rest) :-
    (   Entry = wait(Atom, Site)
    ->  (   ground(Atom) -> found(Atom), Waiting = Rest
        ;   term_variables(Variables-Atom, Same), Same == Variables -> Waiting = [Entry|Rest]
        ;   lose(Site), Waiting = Rest
        )
    ;   Waiting = Rest
    ).

% The oldest goal whose inputs are known runs.
wake(Before, After) :-
    (   oldest_later(Before, later(Inputs, Step, Outputs), Others),
        unknown_variables(Inputs, Others, [])
    ->  resume(Step, Outputs, Others, After)
    ;   After = Before
    ).

% Nothing more will bind their inputs, so the goals that have clauses run loosely.
force(Before, After) :-
    (   oldest_later(Before, later(_, Step, Outputs), Others), Step \= step(builtin(_), _, _)
    ->  resume(Step, Outputs, Others, Middle), force(Middle, After)
    ;   After = Before
    ).

oldest_later([Entry|Entries], Later, Others) :-
    (   Others = [Entry|Rest], oldest_later(Entries, Later, Rest)
    ;   Later = Entry, Others = Entries
    ).

resume(step(Action, Context, Copies), Outputs, Before, After) :-
    act(Action, Context, Before, Middle),
    Outputs = Copies,
    wake(Middle, After).

entry_parts(wait(Term, Site), Term, Site).
entry_parts(unknown(Term, Site), Term, Site).
entry_parts(later(_, _, Term), Term, none).

% unknown(Variable, Site) for each variable of Term that is not known.
projection(Term, State, Unknown) :-
    term_variables(Term, Variables),
    foldl(sources(State), Variables, All, []),
    list_to_set(All, Unknown).

sources(State, Variable, Unknown, Rest) :-
    findall(Site,
            ( member(Entry, State), entry_parts(Entry, Term, Site), contains_var(Variable, Term) ),
            Sites),
    sort(Sites, Distinct),
    foldl(source(Variable), Distinct, Unknown, Rest).

source(Variable, Site, [unknown(Variable, Site)|Rest], Rest).

unknown_variables(Term, State, Variables) :-
    (   ( ground(Term) ; ground(State) ) -> Variables = []
    ;   projection(Term, State, Unknown), term_variables(Unknown, Variables)
    ).

note_inputs(Inputs, Kind, State) :-
    projection(Inputs, State, Unknown),
    forall(( member(unknown(_, Site), Unknown), Site \== none ),
           ( note(delayed, Site), note(Kind, Site) )).

note(What, Site) :- ( noted(What, Site) -> true ; assertz(noted(What, Site)) ).

lose(Site) :- note(lost, Site), ( fatal(Site) -> throw('$scout_gives_up') ; true ).

found(Atom) :-
    hashed(Atom, Hash),
    ( late(Hash, _) -> true ; assertz(late(Hash, Atom)), meet(Atom) ).

meet(Atom) :- hashed(Atom, Hash), ( met(Hash, _) -> true ; assertz(met(Hash, Atom)), grow ).

add_answer(Table, Answer) :-
    hashed(Table-Answer, Hash),
    ( answer(_, Hash, _) -> true ; assertz(answer(Table, Hash, Answer)), grow ).

grow :- ( has_grown -> true ; assertz(has_grown) ).

hashed(Term, Hash) :- '$variant_hash'(Term, Hash, Size), Steps is 1 + Size // 16, spend(Steps).
