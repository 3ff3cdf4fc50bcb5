% Which steps ran late? A faulty step takes at least one unit more, and resources play no part.
% It is enough to look at the run in which each faulty step ends as late as the reports allow. The
% hint latest(Run, Step, Sure, Most) bounds that time, whichever steps are faulty.

explained :- asked(overruns), as_reported.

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
