% The clauses of a program, and the goals in them. For the tools that read programs.
:- module(program_goals, []).

:- export([program_predicate/2, conjuncts/3, meta_goal/3, extended/3]).

% Each predicate once, in the module that defines it.
program_predicate(Module:Head, Properties) :-
    '$modules'(Modules),
    member(Module, Modules),
    '$predicates'(Module, Indicators),
    member(Name/Arity, Indicators),
    functor(Head, Name, Arity),
    '$properties'(Module:Head, Properties),
    memberchk(implementation_module(Module), Properties).

conjuncts(Body, Goals, Rest) :-
    (   '$match'(Body, (A, B)) -> conjuncts(A, Goals, Middle), conjuncts(B, Middle, Rest)
    ;   Goals = [Body|Rest]
    ).

% Inner is a goal that an argument of a meta-predicate stands for.
meta_goal(Goal, Properties, Inner) :-
    memberchk(meta_predicate(Modes), Properties),
    arg(Place, Modes, Mode),
    (   integer(Mode) -> Count = Mode
    ;   Mode == (^) -> Count = 0
    ;   Mode == (//) -> Count = 2
    ),
    arg(Place, Goal, Closure),
    (   Mode == (//), nonvar(Closure)
    ->  catch(dcg_translate_rule((body --> Closure), (_ :- Inner)), error(_, _), fail)
    ;   length(Extra, Count), extended(Closure, Extra, Inner)
    ).

% The goal that calling Closure with more arguments makes. A variable stays one.
extended(Closure, Extra, Goal) :-
    (   var(Closure) -> Goal = Closure
    ;   Closure = Module:Inner -> extended(Inner, Extra, Plain), Goal = Module:Plain
    ;   Closure = (Free >> Body)
    ->  ( nonvar(Free), Free = _/Parameters -> true ; Parameters = Free ),
        is_list(Parameters),
        ( same_length(Parameters, Taken), append(Taken, Rest, Extra) -> true ; Rest = [] ),
        extended(Body, Rest, Goal)
    ;   callable(Closure), Closure =.. Parts, append(Parts, Extra, All), Goal =.. All
    ).
