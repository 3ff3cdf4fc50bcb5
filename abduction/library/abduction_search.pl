% The search engine: proves the goal in each observation in turn, and gives C++ what each proof
% has assumed.
:- module(abduction_search, []).

:- use_module(library(abduction_analysis)).

:- dynamic reached/1.

search(Goal, Observations) :-
    analyse,
    check_monotone(Goal),
    ( Observations == [] -> explain([[]], Goal, [[]]) ; explain(Observations, Goal, [[]]) ).

% A state is the set of abducibles that proofs have assumed so far. Many proofs lead to the same
% one, so each observation starts afresh from the distinct states, and not from every proof.
explain([Facts|Later], Goal, States) :-
    Step = ( member(State, States), prove(Goal, State, Facts, Next) ),
    (   Later == []
    ->  forall(Step, '$explanation'(Next))
    ;   findall(Next, Step, Nexts),
        sort(Nexts, Distinct),
        explain(Later, Goal, Distinct)
    ).

prove(Goal, State, Facts, Next) :-
    maplist(post, Facts),
    \+ is_violated,
    maplist(post, State),
    call(user:Goal),
    findall(Atom, ( role(Atom, abducible), find_chr_constraint(Atom) ), Assumed),
    sort(Assumed, Next).

post(Atom) :-
    Atom =.. [Name|Args],
    atom_concat('$post ', Name, Entry),
    Goal =.. [Entry|Args],
    call(user:Goal).

is_violated :- current_predicate(user:(ic_violated/0)), user:ic_violated.

% Search only ever adds assumptions. So it cannot honour a goal whose failure matters, as a later
% assumption might have made that goal true.
check_monotone(Goal) :-
    retractall(reached(_)),
    forall(( root(Goal, Root, Use0, Place), callee(Root, user, Use0, Callee, Use) ),
           check_call(Callee, Use, Place)).

root(Goal, Goal, proved, query).
root(_, Guard, tested, Place) :- integrity_constraint(_, Guard, _, Place).
root(_, Body, proved, Place) :- integrity_constraint(_, _, Body, Place).
root(_, Body, tested, Place) :- '$clause_at'(user:ic_violated, Body, Place).

check_call(Callee, Use, Place) :-
    (   Use == tested, depends(Callee, assumed)
    ->  abducible_under(Callee, [], Name),
        refuse(Place, "the search engine cannot honour a negation or test of ~w", [Name])
    ;   reached(Callee)
    ->  true
    ;   assertz(reached(Callee)),
        ( Callee == unknown -> true ; Caller = Callee ),
        forall(calls(Next, Caller, NextUse-NextPlace), check_call(Next, NextUse, NextPlace))
    ).

abducible_under(unknown, _, 'a goal that is not known until it runs').
abducible_under(Predicate, Above, Description) :-
    Predicate = _:(Name/Arity),
    functor(Head, Name, Arity),
    (   role(Head, _)
    ->  format(atom(Description), "the abducible ~q", [Name/Arity])
    ;   calls(Callee, Predicate, _),
        depends(Callee, assumed),
        \+ memberchk(Callee, Above),
        abducible_under(Callee, [Predicate|Above], Description)
    ).
