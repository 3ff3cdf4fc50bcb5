% Finds what an update breaks, at a cost that follows what it touches.
%
% The database was consistent before, so a clause of ic_violated can only become true through a goal
% that has changed. Changes are followed upwards through the views (Decker, 1986), each time with
% the clause specialised to the fact that has changed.
:- module(update_check, []).

:- use_module(library(program_goals)).

:- export([violation/3, apply_change/1, undo_change/1, branch/2, is_view/1, is_table/1]).

apply_change(+Fact) :- assertz(user:Fact).
apply_change(-Fact) :- once(retract(user:Fact)).

undo_change(+Fact) :- apply_change(-Fact).
undo_change(-Fact) :- apply_change(+Fact).

% With Changes made, Goals is a true instance of the clause of ic_violated at Place.
violation(Changes, Place, Goals) :-
    uses([ic_violated], [], Uses),
    empty_assoc(Seen),
    spread(Changes, Seen, Uses, Changes, Place-Goals).

% use(Sign, Atom, Shared, Head, Goals, Place), for each goal under each clause that the predicates
% reach. Sign is + if the goal helps the clause, and - if it hinders it.
uses([], _, []).
uses([Head|Heads], Seen, Uses) :-
    (   ( memberchk(Head, Seen) ; \+ is_view(Head) )
    ->  uses(Heads, Seen, Uses)
    ;   findall(Use, use_in(Head, Use), Own),
        findall(Other, ( member(use(_, Atom, _, _, _, _), Own), same_functor(Atom, Other) ), Next,
                Heads),
        append(Own, Rest, Uses),
        uses(Next, [Head|Seen], Rest)
    ).

use_in(Head, use(Sign, Atom, Shared, Head, Goals, Place)) :-
    '$clause_at'(user:Head, Body, Place),
    ( sub_term(Part, Body), Part == ! -> domain_error(view_without_cut, Head) ; true ),
    branch(Body, Goals),
    member(Goal, Goals),
    atom_in(Goal, +, Sign, Inner),
    % A variable inside a negation or an aggregate is its own, unless a plain goal has it too.
    include(is_own, Goals, Plain),
    term_variables(Plain, Variables),
    copy_term(Variables-Inner, Copies-Atom),
    Shared = (Variables = Copies).

branch(Body, Goals) :- branch(Body, Goals, []).

branch(Body, Goals, Rest) :-
    (   '$match'(Body, (A, B)) -> branch(A, Goals, Middle), branch(B, Middle, Rest)
    ;   '$match'(Body, (A ; B)), \+ '$match'(A, (_ -> _)), \+ '$match'(A, (_ *-> _))
    ->  ( branch(A, Goals, Rest) ; branch(B, Goals, Rest) )
    ;   Goals = [Body|Rest]
    ).

atom_in(Goal, Sign0, Sign, Atom) :-
    (   var(Goal) -> instantiation_error(Goal)
    ;   is_own(Goal) -> Sign = Sign0, Atom = Goal
    ;   ( Goal = (\+ Inner) ; Goal = not(Inner) )
    ->  product(-, Sign0, Other), branch(Inner, Goals), member(Part, Goals),
        atom_in(Part, Other, Sign, Atom)
    ;   inside(Goal, Inner), member(Either, [+, -]), atom_in(Inner, Either, Sign, Atom)
    ).

inside(Goal, Inner) :-
    (   Goal =.. [Name, A, B], memberchk(Name, [',', ;, ->, *->]) -> member(Inner, [A, B])
    ;   Goal =.. [call, Closure|Extra] -> extended(Closure, Extra, Inner)
    ;   '$properties'(user:Goal, Properties), meta_goal(Goal, Properties, Inner)
    ).

product(A, B, Sign) :- ( A == B -> Sign = (+) ; Sign = (-) ).

is_own(Goal) :-
    callable(Goal), '$properties'(user:Goal, Properties), \+ memberchk(library, Properties).
is_view(Goal) :-
    is_own(Goal), '$properties'(user:Goal, Properties), memberchk(has_rules, Properties).
is_table(Goal) :- is_own(Goal), \+ is_view(Goal).

% The events are +Atom for what may have become true, and -Atom for what may have become false.
spread([Event|Events], Seen, Uses, Changes, Violation) :-
    (   ground(Event), get_assoc(Event, Seen, _)
    ->  spread(Events, Seen, Uses, Changes, Violation)
    ;   follows(Event, Uses, +, ic_violated, Violation)
    ->  true
    ;   findall(+Head, follows(Event, Uses, +, Head, _), Next, Lost),
        (   \+ \+ touches(Event, Uses, -, _)
        ->  as_before(Changes, findall(-Head, follows(Event, Uses, -, Head, _), Lost, Events))
        ;   Lost = Events
        ),
        put_assoc(Event, Seen, true, Seen1),
        spread(Next, Seen1, Uses, Changes, Violation)
    ).

touches(Event, Uses, Effect, Use) :-
    Event =.. [Change, Atom],
    Use = use(Sign, Atom, Shared, Head, _, _),
    member(Use, Uses),
    product(Change, Sign, Effect),
    ( Effect == (-) -> Head \== ic_violated ; true ),
    call(Shared).

follows(Event, Uses, Effect, Head, Place-Goals) :-
    touches(Event, Uses, Effect, use(_, _, _, Head, Goals, Place)),
    bound_first(Goals).

as_before(Changes, Goal) :-
    setup_call_cleanup(maplist(undo_change, Changes), once(Goal), maplist(apply_change, Changes)).

% A table with a bound argument is looked up before anything is scanned.
bound_first([]).
bound_first([First|Others]) :-
    (   select(Goal, [First|Others], Rest),
        is_table(Goal),
        compound(Goal),
        arg(_, Goal, Arg),
        nonvar(Arg)
    ->  true
    ;   Goal = First, Rest = Others
    ),
    call(user:Goal),
    bound_first(Rest).
