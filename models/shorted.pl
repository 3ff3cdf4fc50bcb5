% A fault model of one's own: a faulty gate acts as a wire from its first input to its output.
%
%     culprit diagnose models/half_adder.json --rules models/shorted.pl --faults shorted

fault_model(shorted).

fault(shorted, Gate) :-
    gate(Gate, _, [Input|_], Output),
    wire(Input, Value),
    carries(Output, Value).
