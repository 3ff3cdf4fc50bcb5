% Proofs for the search engine. They come from a copy of the theory's clauses that has two more
% arguments, for a list of line(Depth, Goal, Reason).
:- module(abduction_proof, []).

:- use_module(library(abduction_analysis)).

:- export([rewrite_for_proofs/0, proved_when_known/5]).

:- dynamic proved/4.


rewrite_for_proofs :-
    retractall(proved(_, _, _, _)),
    forall(( distinct(Predicate, depends(Predicate, _)), Predicate = Module:(Name/Arity),
             functor(Head, Name, Arity), is_rewritten(Head, Module),
             '$clause_at'(Module:Head, Body, Place),
             with_proof(Body, Module, Depth + 1, Code, Lines, Rest)
           ),
           assertz(( proved(Module:Head, Above, [line(Depth, Head, clause(Place))|Lines], Rest) :-
                         Depth is Above, Code ))).

is_rewritten(Goal, Module) :-
    \+ has_role(Goal), \+ is_constraint(Goal, Module), goal_depends(Goal, Module, _).

with_proof(Goal, Module, Depth, Code, Lines, Rest) :-
    (   var(Goal) -> Code = proved_when_known(Goal, Module, Depth, Lines, Rest)
    ;   Goal == ! -> Code = ( !, Lines = Rest )
    ;   Goal = Other:Inner, atom(Other) -> with_proof(Inner, Other, Depth, Code, Lines, Rest)
    ;   Goal =.. [Name, A, B], memberchk(Name, [',', ->, *->, ;, '|'])
    ->  ( memberchk(Name, [;, '|']) -> End = Rest, Start = Lines ; End = Start ),
        with_proof(A, Module, Depth, CodeA, Lines, End),
        with_proof(B, Module, Depth, CodeB, Start, Rest),
        Code =.. [Name, CodeA, CodeB]
    ;   ( \+ home(Goal, Module, _, _) ; home(Goal, Module, library, _) ),
        \+ goal_depends(Goal, Module, _)
    ->  Code = ( Module:Goal, Lines = Rest )
    ;   Goal = foreach(Each, Do)
    ->  Code = ( findall(Do, Module:Each, Goals), ground(Goals)
               -> all_proved(Goals, Module, Depth, Lines, Rest)
               ;  Module:Goal, Lines = Rest )
    ;   home(Goal, Module, Home, _), Home \== library, is_rewritten(Goal, Home)
    ->  Code = proved(Home:Goal, Depth, Lines, Rest)
    ;   leaf_reason(Goal, Module, Reason),
        Code = ( Module:Goal, Level is Depth, Lines = [line(Level, Goal, Shown)|Rest],
                 shown_reason(Reason, Goal, Shown) )
    ).

proved_when_known(Goal, Module, Depth, Lines, Rest) :-
    must_be(callable, Goal),
    with_proof(Goal, Module, Depth, Code, Lines, Rest),
    call(Code).

all_proved([], _, _, Lines, Lines).
all_proved([Goal|Goals], Module, Depth, Lines, Rest) :-
    proved_when_known(Goal, Module, Depth, Lines, Middle),
    all_proved(Goals, Module, Depth, Middle, Rest).

leaf_reason(Goal, Module, Reason) :-
    (   \+ \+ role(Goal, observable) -> Reason = observed
    ;   has_role(Goal) -> Reason = abduced
    ;   goal_depends(Goal, Module, _) -> Reason = holds
    ;   Reason = given
    ).

shown_reason(Reason, Goal, Shown) :-
    ( Reason == abduced, ground(Goal), known(Goal) -> Shown = given ; Shown = Reason ).
