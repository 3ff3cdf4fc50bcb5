% What the code of rewritten clauses does with conditions.
%
% A condition is the number of an atom, or its negative for "not". A literal is a condition, `true`
% or `false`. The arguments Before and After are the conditions of a proof so far, newest first.
:- module(abduction_conditions, []).

:- export([affirmed/3, negated/3, any_of/2, either/3, implied/3, tested/3, decided/4,
           counts_proofs/0, count_proofs/0, counting_site/2]).

% Somewhere it matters how many proofs a goal has, so a goal that succeeds once must say so.
:- dynamic counts_proofs/0.
% A number for the place of each aggregate_all/3 that may count fewer proofs than Prolog would.
:- dynamic counting_site/2.

count_proofs :- ( counts_proofs -> true ; assertz(counts_proofs) ).

affirmed(Literal, Before, After) :-
    ( integer(Literal) -> After = [Literal|Before] ; Literal == true, After = Before ).

negated(Literal, Before, After) :-
    (   integer(Literal) -> Negative is -Literal, After = [Negative|Before]
    ;   Literal == false, After = Before
    ).

% Literal is true when all the conditions of one of the bodies hold.
any_of(Bodies, Literal) :-
    (   Bodies == [] -> Literal = false
    ;   Bodies = [[Only]] -> Literal = Only
    ;   memberchk([], Bodies) -> Literal = true
    ;   '$ground_define'(Bodies, Literal)
    ).

either(First, Second, Literal) :-
    (   ( First == false ; Second == true ) -> Literal = Second
    ;   '$ground_define'([[First], [Second]], Literal)
    ).

% Literal is true unless all the conditions hold and Consequence does not.
implied(Conditions, Consequence, Literal) :-
    (   Consequence == true
    ->  Literal = true
    ;   any_of([Conditions], Premise),
        Escape is -Premise,
        (   Consequence == false -> Literal = Escape
        ;   counts_proofs -> '$ground_define'([[Escape], [Consequence, Premise]], Literal)
        ;   '$ground_define'([[Escape], [Consequence]], Literal)
        )
    ).

% The same as affirmed/3, for a goal that succeeds once however many proofs it has.
tested(Literal, Before, After) :-
    (   integer(Literal), counts_proofs -> '$ground_test'([[Literal]], Test), After = [Test|Before]
    ;   affirmed(Literal, Before, After)
    ).

decided(Literal, true, Before, After) :- tested(Literal, Before, After).
decided(Literal, false, Before, After) :- negated(Literal, Before, After).
