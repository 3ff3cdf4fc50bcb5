% Which faults explain what a mechanic found on a car, and what was checked and not found?
% The figures in the tables are made up. docs/abduction.md goes through this example.
%
% The tables give   fault(Fault, Prior), causes(Fault, Sign, Chance), and
%                   finding(Sign, State), where State is `present` or `absent`.
:- abducible faulty/1, masked/2.

explained :- foreach(finding(Sign, State), ( is_valid(Sign, State), fits(State, Sign) )).

fits(present, Sign) :- causes(Fault, Sign, _), faulty(Fault).
fits(absent, Sign) :- foreach(( causes(Fault, Sign, _), faulty(Fault) ), masked(Fault, Sign)).

abducible_prior(faulty(Fault), Prior) :- fault(Fault, Prior).
abducible_cost(masked(Fault, Sign), Cost) :- causes(Fault, Sign, Chance), Cost is -log(1 - Chance).

% A misspelt finding would otherwise count for nothing.
is_valid(Sign, State) :-
    must_be(oneof([present, absent]), State),
    ( causes(_, Sign, _) -> true ; domain_error(known_sign, Sign) ).
