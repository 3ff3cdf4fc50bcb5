% Which goals the arguments of a meta-predicate stand for. For the tools that read programs.
:- module(closures, []).

:- export([meta_goal/3, extended/3]).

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
