% Checking arguments, and throwing the standard errors.
:- module(error,
    [must_be/2, is_of_type/2, assertion/1, instantiation_error/1, uninstantiation_error/1,
     type_error/2, domain_error/2, existence_error/2, permission_error/3, resource_error/1,
     representation_error/1]).

:- meta_predicate assertion(0).

instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Term) :- throw(error(uninstantiation_error(Term), _)).
type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).
existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).
permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).

assertion(Goal) :-
    ( \+ \+ catch(Goal, _, fail) -> true ; throw(error(assertion_failed(Goal), _)) ).

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; complain(Type, Term) ).

complain(var, Term) :- !, uninstantiation_error(Term).
complain(Type, Term) :- ( var(Term) ; Type == ground ), !, instantiation_error(Term).
complain(list(Type), List) :- !, must_be(list, List), maplist(must_be(Type), List).
complain(list, Term) :- is_of_type(list_or_partial_list, Term), !, instantiation_error(Term).
complain(list_or_partial_list, Term) :- !, type_error(list, Term).
complain(between(Low, High), Term) :- !,
    ( integer(Low), integer(High) -> must_be(integer, Term) ; must_be(number, Term) ),
    domain_error(between(Low, High), Term).
complain(Type, Term) :-
    memberchk(Type, [nonneg, positive_integer, negative_integer]), \+ integer(Term), !,
    type_error(integer, Term).
complain(Type, Term) :- type_error(Type, Term).

is_of_type(Type, Term) :-
    (   var(Type) -> instantiation_error(Type)
    ;   test_for(Type, Term, Test) -> call(Test)
    ;   existence_error(type, Type)
    ).

test_for(any, _, true).
test_for(atom, X, atom(X)).
test_for(atomic, X, atomic(X)).
test_for(callable, X, callable(X)).
test_for(compound, X, compound(X)).
test_for(var, X, var(X)).
test_for(nonvar, X, nonvar(X)).
test_for(ground, X, ground(X)).
test_for(number, X, number(X)).
test_for(integer, X, integer(X)).
test_for(rational, X, rational(X)).
test_for(float, X, float(X)).
test_for(string, X, string(X)).
test_for(nonneg, X, (integer(X), X >= 0)).
test_for(positive_integer, X, (integer(X), X > 0)).
test_for(negative_integer, X, (integer(X), X < 0)).
test_for(between(Low, High), X, is_between(Low, High, X)).
test_for(boolean, X, is_one_of([true, false], X)).
test_for(bool, X, is_one_of([true, false], X)).
test_for(oneof(Terms), X, is_one_of(Terms, X)).
test_for(pair, X, subsumes_term(_-_, X)).
test_for(list, X, is_list(X)).
test_for(proper_list, X, is_list(X)).
test_for(list(Type), X, (is_list(X), maplist(is_of_type(Type), X))).
test_for(list_or_partial_list, X, \+ \+ catch(length(X, _), _, fail)).

is_one_of(Terms, X) :- nonvar(X), \+ \+ memberchk(X, Terms).

is_between(Low, High, X) :-
    (   integer(Low), ( integer(High) ; High == inf ; High == infinite )
    ->  integer(X), between(Low, High, X)
    ;   number(X), Low =< X, X =< High
    ).
