% How a circuit of logic gates can fail.
%
% The model gives     gate(Id, Type, Inputs, Output), each after the gates that feed it,
%                     input(Wire), output(Wire), test(Number), and faults(Model) from --faults.
% A diagnosis is a minimal set of faulty/1 with which `explained` holds in every test.

:- abducible faulty/1, sound/1, stuck/2, answers/3, logged/3.   % the same in all tests
:- per_observation carries/2.                                   % a wire's value in this test
:- observable seen/2, this_test/1, trusted/0.                   % what this test says

explained :- foreach(gate(Gate, _, _, _), behaves(Gate)).

behaves(Gate) :- sound(Gate), right(Gate).
behaves(Gate) :- faulty(Gate), faults(Model), fault(Model, Gate).

sound(Gate), faulty(Gate) ==> fail.
carries(Wire, 0), carries(Wire, 1) ==> fail.
seen(Wire, Value) ==> carries(Wire, Value).

% With --trust-passing, a test that the healthy circuit reproduces is trusted.
trusted ==> foreach(gate(Gate, _, _, _), right(Gate)).

% What a gate should do

right(Gate) :-
    gate(Gate, Type, Inputs, Output),
    bit(Value),
    computes(Type, Inputs, Value),
    carries(Output, Value).

computes(and, Inputs, 1) :- all(Inputs, 1).
computes(and, Inputs, 0) :- member(Wire, Inputs), carries(Wire, 0).
computes(nand, Inputs, 0) :- all(Inputs, 1).
computes(nand, Inputs, 1) :- member(Wire, Inputs), carries(Wire, 0).
computes(or, Inputs, 0) :- all(Inputs, 0).
computes(or, Inputs, 1) :- member(Wire, Inputs), carries(Wire, 1).
computes(nor, Inputs, 1) :- all(Inputs, 0).
computes(nor, Inputs, 0) :- member(Wire, Inputs), carries(Wire, 1).
computes(xor, [], 0).
computes(xor, [Wire|Wires], Value) :-
    bit(First), carries(Wire, First), Rest is Value xor First, computes(xor, Wires, Rest).
computes(buf, [Wire], Value) :- carries(Wire, Value).
computes(not, [Wire], Value) :- Other is 1 - Value, carries(Wire, Other).
computes(const0, [], 0).
computes(const1, [], 1).
computes(table(Rows), Inputs, 1) :-
    member(Row, Rows), foreach(pin(Row, Inputs, W, V), carries(W, V)).
computes(table(Rows), Inputs, 0) :- foreach(member(Row, Rows), misses(Row, Inputs)).
computes(Type, Inputs, Value) :-
    inverts(Type, Plain),
    \+ memberchk(Type, [nand, nor, not]),   % Their own clauses ground quicker.
    Other is 1 - Value, computes(Plain, Inputs, Other).

inverts(nand, and).
inverts(nor, or).
inverts(xnor, xor).
inverts(not, buf).
inverts(off_table(Rows), table(Rows)).

% A row has 0, 1 or `any` for each input.
pin(Row, Inputs, Wire, Value) :- nth0(Place, Row, Value), bit(Value), nth0(Place, Inputs, Wire).
misses(Row, Inputs) :- pin(Row, Inputs, Wire, Value), Other is 1 - Value, carries(Wire, Other).

all([], _).
all([Wire|Wires], Value) :- carries(Wire, Value), all(Wires, Value).

bit(0).
bit(1).

% What a faulty gate may do. To add a model, name it here and give it a clause of fault/2.

fault_model(periodic).
fault_model(stuck_at).
fault_model(consistent).

% Any value, in any test.
fault(periodic, Gate) :- gate(Gate, _, _, Output), bit(Value), carries(Output, Value).

% One value, in every test.
fault(stuck_at, Gate) :- gate(Gate, _, _, Output), wire(Output, Value), stuck(Gate, Value).

% The same value for the same inputs. A gate has a truth table of its own, unless it is so wide
% that it takes less to compare each test with all the others.
fault(consistent, Gate) :-
    gate(Gate, _, Inputs, Output),
    (   length(Inputs, Width), Width =< 6
    ->  wires(Inputs, Values), wire(Output, Value), answers(Gate, Values, Value)
    ;   foreach(test(Test), agrees(Test, Inputs, Output))
    ).

stuck(Gate, 0), stuck(Gate, 1) ==> fail.
answers(Gate, Values, 0), answers(Gate, Values, 1) ==> fail.
logged(Test, Wire, 0), logged(Test, Wire, 1) ==> fail.

agrees(Test, Inputs, Output) :- foreach(member(Wire, [Output|Inputs]), differs(Test, Wire, 0)).
agrees(Test, Inputs, _) :- \+ this_test(Test), member(Wire, Inputs), differs(Test, Wire, 1).

differs(Test, Wire, By) :- wire(Wire, Here), There is Here xor By, logged(Test, Wire, There).

wire(Wire, Value) :- bit(Value), carries(Wire, Value).

wires([], []).
wires([Wire|Wires], [Value|Values]) :- wire(Wire, Value), wires(Wires, Values).
