% Time and memory.
:- module(statistics, [statistics/0, statistics/2, time/1]).

:- meta_predicate time(0).

:- dynamic last_reading/2, started/1.

:- get_time(Now), Start is Now - cputime, assertz(started(Start)).

statistics(Key, Value) :-
    must_be(atom, Key),
    ( measure(Key, Measured) -> Value = Measured ; domain_error(key, Key) ).

measure(cputime, Seconds) :- Seconds is cputime.
measure(process_cputime, Seconds) :- Seconds is cputime.
measure(runtime, Reading) :- Total is round(cputime * 1000), since_last(runtime, Total, Reading).
measure(walltime, Reading) :-
    elapsed(S), Total is round(S * 1000), since_last(wall, Total, Reading).
measure(real_time, Reading) :- get_time(S), Total is round(S), since_last(real, Total, Reading).
measure(inferences, Calls) :- '$counters'(Calls, _, _).
measure(collections, Count) :- '$counters'(_, Count, _).
measure(globalused, Bytes) :- '$counters'(_, _, Bytes).

elapsed(Seconds) :- get_time(Now), started(Start), Seconds is Now - Start.

since_last(Clock, Total, [Total, Since]) :-
    ( retract(last_reading(Clock, Last)) -> Since is Total - Last ; Since = Total ),
    assertz(last_reading(Clock, Total)).

statistics :-
    '$counters'(Calls, Collections, Bytes),
    format(user_error, "% ~D calls in ~3f seconds; ~D bytes of heap after ~D collections~n",
           [Calls, cputime, Bytes, Collections]).

% Reports at each answer, and on failure or an exception.
time(Goal) :-
    '$counters'(Calls, _, _), Cpu is cputime, get_time(Wall),
    Report = report(Calls, Cpu, Wall),
    (   catch(Goal, Ball, ( Report, throw(Ball) )) *-> Report
    ;   Report, fail
    ).

report(CallsBefore, CpuBefore, WallBefore) :-
    '$counters'(Calls, _, _), get_time(Wall),
    Used is Calls - CallsBefore,
    format(user_error, "% ~D inferences, ~3f CPU in ~3f seconds~n",
           [Used, cputime - CpuBefore, Wall - WallBefore]).
