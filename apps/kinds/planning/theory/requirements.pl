% Why is there no schedule? A requirement that is faulty is dropped, and the others must hold.
% The hint time_heals says that, given time enough, any steps can be taken one after another.

explained :- asked(requirements).

ic_violated :- asked(requirements), ( time_heals -> deadline(_), kept(deadline) ; true ), broken.
ic_violated :- time_heals, impossible.

kept(Id) :- asked(requirements), \+ faulty(Id).

% Without a deadline or other rules, nothing but these can stand in the way.
impossible :-
    needs(Step, Resource, Amount), capacity(Resource, Capacity, Id), Amount > Capacity,
    lasts(Step, D), D > 0, kept(Id).
impossible :- circular(Step, Earlier, Id), lasts(Earlier, D), D > 0, kept(Id), leads(Step, Earlier).

leads(Step, Step).
leads(From, To) :- circular(Next, From, Id), kept(Id), leads(Next, To).
