% What is a schedule? It is a set of by/2 or digit/2 that breaks no requirement that is kept.

explained :- asked(schedule).

ic_violated :- asked(schedule), broken.

kept(_) :- \+ asked(requirements).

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
    aggregate_all(sum(Amount), ( needs(Step, Resource, Amount), once(runs(Step, Moment)) ), Load),
    Load > Capacity.

uses_clashes :- clock(ticks), clash(_), !.

shared_tick(Steps, Time) :- horizon(End), shared_tick(Steps, 0, End, Time).

shared_tick([], From, To, Time) :- between(From, To, Time).
shared_tick([Step|Steps], From, To, Time) :-
    window(Step, First, Last), lasts(Step, D),
    Later is max(From, First), Sooner is min(To, Last + D - 1),
    shared_tick(Steps, Later, Sooner, Time).

overlap(A, B) :-
    lasts(A, DA), DA > 0, lasts(B, DB), DB > 0, starts_within(A, B, DB), starts_within(B, A, DA).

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

% For --orders: the ways to take the steps one at a time.

building_order(Order) :- findall(Step, lasts(Step, _), Steps), building_order(Steps, Order).

building_order([], []).
building_order(Left, [Step|Order]) :-
    select(Step, Left, Others),
    \+ ( after(Step, Earlier, _), memberchk(Earlier, Left) ),
    building_order(Others, Order).
