% How a circuit of adders and multipliers can fail (de Kleer and Williams, 1987).
%
% The model gives gate(Id, Type, Inputs, Output), each after those that feed it, and input(Wire).
% Values spread in both directions from what is seen, until two of them meet on one wire.

:- use_module(library(pfc)).
:- pfcSearch(breadth).   % Short proofs make small conflicts.

fault_model(periodic).   % A faulty component may give any value in any test.

gate(Gate, Type, Inputs, Output), ~faulty(Gate) => combines(Type, Inputs, Output).

% Wide components are chains of narrow ones.
combines(_, [A], Out) => (value(A, X) <=> value(Out, X)).
combines(Type, [A, B], Out) => relates(Type, A, B, Out), relates(Type, B, A, Out).
combines(Type, [A, B, C|Rest], Out) =>
    combines(Type, [A, B], part(Out, Rest)),
    combines(Type, [part(Out, Rest), C|Rest], Out).

relates(adder, A, B, Sum), value(A, X), value(B, Y) => {Z is X + Y}, value(Sum, Z).
relates(adder, A, B, Sum), value(A, X), value(Sum, Z) => {Y is Z - X}, value(B, Y).
relates(adder, A, A, Sum), value(Sum, Z) => {X is Z rdiv 2}, value(A, X).

% A zero factor fixes the product, and tells nothing about the other factor.
relates(multiplier, A, B, Product), value(A, X), value(B, Y) =>
    {Z is X * Y, moderate(Z)}, value(Product, Z).
relates(multiplier, A, _, Product), value(A, 0) => value(Product, 0).
relates(multiplier, A, B, Product), value(A, X)/(X \== 0), value(Product, Z) =>
    {Y is Z rdiv X}, value(B, Y).

% A few squarings in a row would fill any memory.
moderate(X) :-
    (   msb(abs(numerator(X)) + denominator(X)) < 1 << 20 -> true
    ;   throw(error(input_error("a product has more than 2^20 bits, which is the limit"), _))
    ).

seen(Wire, X) ; guess(Wire, X) => value(Wire, X).

% After a conflict, values would go round and round and never repeat.
value(Wire, X), value(Wire, Y)/(X \== Y) => conflict, {pfcHalt}.

% What the program asks. Readings is a list of Wire-Value. Verdict is conflict(Gates), of which one
% must be faulty too; `consistent` if every wire can be given a value; or else `undecided`.
verdict(Faulty, Readings, Verdict) :-
    forall(( faulty(Gate), \+ memberchk(Gate, Faulty) ), rem(faulty(Gate))),
    forall(member(Gate, Faulty), add(faulty(Gate))),
    pfcRun,
    pfcHalt,
    forall(member(Wire-X, Readings), add(seen(Wire, X))),
    pfcRun,
    (   assumptions(conflict, Assumed)
    ->  findall(Gate, member(~faulty(Gate), Assumed), Gates), Verdict = conflict(Gates)
    ;   forall(( input(Wire) ; gate(_, _, _, Wire) ), takes_a_value(Wire))
    ->  Verdict = consistent
    ;   Verdict = undecided
    ),
    pfcHalt,
    forall(( member(Fact, [seen(_, _), guess(_, _)]), call(Fact) ), rem(Fact)).

takes_a_value(Wire) :- value(Wire, _), !.
takes_a_value(Wire) :-
    member(X, [1, 2, 0, -1, 3]),
    add(guess(Wire, X)),
    ( conflict -> rem(guess(Wire, X)), pfcRun, fail ; ! ).
