% When a plan can be carried out, and how it can run late.
%
% The model gives   step(Step, Duration, NotBefore), after(Step, Earlier, Id),
%                   needs(Step, Resource, Amount), capacity(Resource, Amount, Id), deadline(Time),
%                   and asked(Question): schedule, requirements or overruns.
% The hints are     window(Step, First, Last) for its start, horizon(Time), clock(Clock),
%                   circular(Step, Earlier, Id) for an order on a circle, time_heals, and
%                   clash(Steps) for all or none of the minimal sets that overload a resource.
% Rules of your own can use started_by/2, starts_within/3 and overlap/2.

:- abducible faulty/1, by/2, digit/2.
:- observable finished/2, this_run/1.

explained :- \+ asked(overruns).
explained :- asked(overruns), as_reported.

% A schedule is a set of by/2 or digit/2. A requirement that is faulty is dropped.

ic_violated :- \+ asked(overruns), ( time_heals -> deadline(_), kept(deadline) ; true ), broken.
ic_violated :- time_heals, impossible.

kept(Id) :- ( asked(requirements) -> \+ faulty(Id) ; true ).

broken :- outside_window.
broken :- after(Step, Earlier, Id), kept(Id), lasts(Earlier, D), starts_within(Step, Earlier, D).
broken :- deadline(End), kept(deadline), lasts(Step, D), Last is End - D, \+ started_by(Step, Last).
broken :- window(end(plan), _, _), lasts(Step, D), starts_within(end(plan), Step, D).
broken :-
    uses_clashes, clash(Steps), shared_tick(Steps, Time),
    foreach(member(Step, Steps), runs(Step, tick(Time))).
broken :-
    \+ uses_clashes,
    capacity(Resource, Capacity, Id), kept(Id), moment(Resource, Moment),
    aggregate_all(sum(Amount), ( needs(Step, Resource, Amount), runs(Step, Moment) ), Load),
    Load > Capacity.

uses_clashes :- clock(ticks), clash(_), !.

shared_tick(Steps, Time) :- horizon(End), shared_tick(Steps, 0, End, Time).

shared_tick([], From, To, Time) :- between(From, To, Time).
shared_tick([Step|Steps], From, To, Time) :-
    window(Step, First, Last), lasts(Step, D),
    Later is max(From, First), Sooner is min(To, Last + D - 1),
    shared_tick(Steps, Later, Sooner, Time).

lasts(Step, Duration) :- step(Step, Duration, _).

overlap(A, B) :-
    lasts(A, DA), DA > 0, lasts(B, DB), DB > 0, starts_within(A, B, DB), starts_within(B, A, DA).

% Without a deadline or other rules, nothing but these can stand in the way.
impossible :-
    needs(Step, Resource, Amount), capacity(Resource, Capacity, Id), Amount > Capacity,
    lasts(Step, D), D > 0, kept(Id).
impossible :- circular(Step, Earlier, Id), lasts(Earlier, D), D > 0, kept(Id), leads(Step, Earlier).

leads(Step, Step).
leads(From, To) :- circular(Next, From, Id), kept(Id), leads(Next, To).

% The two clocks. With `ticks`, by(Step, T) says that it has started by T, which lets the solver
% reason well. With digits(Count) a start is a binary number, which suits any unit of time.

started_by(Step, Time) :-
    window(Step, First, Last), Time >= First,
    (   Time >= Last -> true
    ;   clock(ticks) -> by(Step, Time)
    ;   Gap is Time + 1, below(Step, origin(plan), Gap, 0)
    ).

% Step starts less than Gap after Other does.
starts_within(Step, Other, Gap) :-
    window(Step, First, Last), window(Other, Soonest, Latest), First < Latest + Gap,
    (   Last < Soonest + Gap -> true
    ;   clock(ticks)
    ->  From is max(First, Soonest + Gap - 1), To is min(Last, Latest + Gap - 1),
        between(From, To, Time),
        started_by(Step, Time),
        Then is Time - Gap,
        \+ started_by(Other, Then)
    ;   below(Step, Other, Gap, 0)
    ).

outside_window :-
    clock(ticks), window(Step, First, Last), Top is Last - 2, between(First, Top, Time),
    by(Step, Time), Next is Time + 1, \+ by(Step, Next).
outside_window :-
    clock(digits(_)), window(Step, First, Last), Gap is Last + 1,
    ( below(Step, origin(plan), First, 0) ; \+ below(Step, origin(plan), Gap, 0) ).

% The load can only rise when a step starts.
moment(_, tick(Time)) :- clock(ticks), horizon(End), between(0, End, Time).
moment(Resource, start(Step)) :- clock(digits(_)), needs(Step, Resource, _), lasts(Step, D), D > 0.

runs(Step, Moment) :- lasts(Step, D), D > 0, may_run(Moment, Step, D), is_running(Moment, Step, D).

is_running(tick(Time), Step, D) :-
    started_by(Step, Time), Then is Time - D, \+ started_by(Step, Then).
is_running(start(Step), Step, _).
is_running(start(Other), Step, D) :-
    Other \== Step, \+ starts_within(Other, Step, 0), starts_within(Other, Step, D).

may_run(tick(Time), Step, D) :- window(Step, First, Last), First =< Time, Time < Last + D.
may_run(start(_), _, _).

% A - B < Gap, of the numbers that their digits from Place up make.
below(_, _, Gap, Place) :- clock(digits(Place)), Gap > 0.
below(A, B, Gap, Place) :-
    clock(digits(Count)), Place < Count, Next is Place + 1,
    (   Half is Gap div 2
    ;   ( \+ has_digit(A, Place) ; has_digit(B, Place) ), Half is (Gap + 1) div 2
    ;   \+ has_digit(A, Place), has_digit(B, Place), Half is Gap div 2 + 1
    ),
    below(A, B, Half, Next).

has_digit(Step, Place) :- window(Step, _, _), digit(Step, Place).

% Overruns. A faulty step takes at least one unit more, and resources play no part. It is enough to
% look at the run in which each faulty step ends as late as the reports allow. The hint
% latest(Run, Step, Sure, Most) bounds that time, whichever steps are faulty.

as_reported :-
    this_run(Run),
    foreach(step(Step, D, NotBefore), has_time(Run, Step, D, NotBefore)),
    forall(finished(Step, Time), ends_at(Run, Step, Time)).

has_time(Run, Step, Duration, Start) :-
    End is Start + Duration, Later is End + 1,
    may_end_at(Run, Step, End),
    ( \+ faulty(Step) ; may_end_at(Run, Step, Later) ).

may_end_at(Run, Step, Time) :-
    (   latest(Run, Step, Sure, Most), Time > Sure
    ->  Time =< Most,
        foreach(( after(Next, Step, _), lasts(Next, D) ), has_time(Run, Next, D, Time))
    ;   true
    ).

ends_at(Run, Step, Time) :- may_end_at(Run, Step, Time), delayed_to(Run, Step, Time).

delayed_to(_, Step, _) :- faulty(Step).
delayed_to(_, Step, Time) :- step(Step, D, NotBefore), Time =:= NotBefore + D.
delayed_to(Run, Step, Time) :-
    lasts(Step, D), Start is Time - D, after(Step, Earlier, _), ends_at(Run, Earlier, Start).

% For --orders: the ways to take the steps one at a time.

building_order(Order) :- findall(Step, lasts(Step, _), Steps), building_order(Steps, Order).

building_order([], []).
building_order(Left, [Step|Order]) :-
    select(Step, Left, Others),
    \+ ( after(Step, Earlier, _), memberchk(Earlier, Left) ),
    building_order(Others, Order).
