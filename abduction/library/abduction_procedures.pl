% The procedures that the grounder writes for itself, in the module abduction_ground.
:- module(abduction_procedures, []).

:- export([forget_procedures/0, new_procedure/3, lasting/1, outlined/3]).

:- dynamic procedure/2.   % Its number and its most general head, the newest first.

forget_procedures :-
    forall(retract(procedure(_, Head)), retractall(abduction_ground:Head)),
    b_setval('$ground_lasts', false).

% Head has the Variables as its first arguments. Very many are passed as one list.
new_procedure(Variables, More, Head) :-
    ( procedure(Last, _) -> Number is Last + 1 ; Number = 1 ),
    atom_concat('$rule', Number, Name),
    length(Variables, Count),
    ( Count =< 32 -> append(Variables, More, Arguments) ; Arguments = [Variables|More] ),
    Head =.. [Name|Arguments],
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    retractall(abduction_ground:General),
    asserta(procedure(Number, General)).

% Goal makes code that is kept and run often. That of a goal which is not known until it runs is
% used only once.
lasting(Goal) :-
    b_setval('$ground_lasts', true), call(abduction_ground:Goal), b_setval('$ground_lasts', false).

% Call does what Code does. It shares with the rest of its clause only the variables of Shared.
% Lasting code gets a procedure, as call/1 would interpret it each time, and findall/3 copy it.
outlined(Code, Shared, Call) :-
    (   ( Code = (_, _) ; Code = (_ ; _) ), b_getval('$ground_lasts', true)
    ->  term_variables(Shared, Variables),
        new_procedure(Variables, [], Call),
        assertz(abduction_ground:(Call :- Code))
    ;   Call = Code
    ).
