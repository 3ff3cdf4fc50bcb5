% What a user's theory shows of the readings that it takes. Its model does not list them.
:- module(custom_readings, []).

:- use_module(library(program_goals)).

% Every atom in the model and the theory.
atoms_in_use(Atoms) :-
    findall(Atom, ( in_theory(_, Term), sub_term(Atom, Term), atom(Atom) ), All),
    sort(All, Atoms).

% The arguments with which the rules mention seen/2, as Name-Value.
mentioned_readings(Readings) :-
    findall(Name-Value,
            ( in_theory(has_rules, Term), sub_term(Part, Term), '$match'(Part, seen(Name, Value)) ),
            Readings).

% Fails unless the theory says for itself what can be measured.
declared_readings(Readings) :-
    current_predicate(user:(measurable/2)),
    findall(Name-Value, user:measurable(Name, Value), Readings).

is_called(Name) :-
    in_theory(has_rules, _-Body), sub_term(Part, Body), compound(Part), functor(Part, Name, 2), !.

% A clause or an integrity constraint, as Head-Body. Property can narrow it to the rules.
in_theory(Property, Head-Body) :-
    program_predicate(user:Head, Properties),
    ( var(Property) -> true ; memberchk(Property, Properties) ),
    '$clause_at'(user:Head, Body, _).
in_theory(_, Heads-(Guard, Body)) :-
    '$theory'(theory(_, _, Rules)),
    member(rule(Heads, Guard, Body, _), Rules).
