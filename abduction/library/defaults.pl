% Default logic. default(Assumptions, Restraints, Consequence) says that a set with all the
% assumptions and none of the restraints must have the consequence. A set of formulae is consistent
% if every rule is so met. A variable in a rule stands for each constant in the rules.
:- module(defaults, [consistent_set/2, secured_consequences/2]).

% Each consistent set of the formulae in the rules, in turn.
consistent_set(Rules, Set) :-
    constrained(Rules, Choices),
    chosen(Choices),
    findall(Formula, member(Formula-in, Choices), Set).

% The formulae that are in every consistent set.
secured_consequences(Rules, Secured) :-
    constrained(Rules, Choices),
    findall(Formula, ( member(Formula-Choice, Choices), \+ ( Choice = out, chosen(Choices) ) ),
            Secured).

% Choices has Formula-Choice, where Choice is `in`, `out` or still open.
constrained(Rules, Choices) :-
    must_be(list, Rules),
    findall(Constant, constant_in(Rules, Constant), Found),
    sort(Found, Constants),
    findall(Cases, ( member(Rule, Rules), cases(Rule, Cases), instance(Cases, Constants) ), All),
    findall(Formula, ( member(Cases, All), member(Formula-_, Cases) ), Mentioned),
    sort(Mentioned, Formulae),
    pairs_keys(Choices, Formulae),
    ord_list_to_assoc(Choices, ByFormula),
    maplist(constrain(ByFormula), All).

% A rule is met when one of its formulae has the choice that stands beside it.
cases(Rule, [Consequence-in|Cases]) :-
    (   Rule = default(Assumptions, Restraints, Consequence), is_list(Assumptions),
        is_list(Restraints)
    ->  foldl(case(in), Restraints, Cases, Others),
        foldl(case(out), Assumptions, Others, [])
    ;   type_error(default_rule, Rule)
    ).

case(Choice, Formula, [Formula-Choice|Cases], Cases).

constant_in(Rules, Constant) :-
    member(Rule, Rules), cases(Rule, Cases), member(Formula-_, Cases),
    compound(Formula), sub_term(Constant, Formula), atomic(Constant).

instance(Term, Constants) :- term_variables(Term, Variables), maplist(among(Constants), Variables).

among(Items, Item) :- member(Item, Items).

constrain(ByFormula, Cases) :- maplist(with_choice(ByFormula), Cases, Own), one_holds(Own).

with_choice(ByFormula, Formula-Wanted, Choice-Wanted) :- get_assoc(Formula, ByFormula, Choice).

% Waits on two open choices, and makes the last one itself.
one_holds(Cases) :-
    (   member(Choice-Wanted, Cases), Choice == Wanted
    ->  true
    ;   include(is_open, Cases, Open),
        (   Open = [Last-Needed] -> Last = Needed
        ;   Open = [A-_, B-_|_], when(( nonvar(A) ; nonvar(B) ), one_holds(Open))
        )
    ).

is_open(Choice-_) :- var(Choice).

chosen([]).
chosen([_-Choice|Choices]) :- member(Choice, [out, in]), chosen(Choices).
