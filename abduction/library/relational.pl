% Relational algebra over predicates. A tuple is a list, and columns count from 0.
:- module(relational, [relation_tuples/2, relation_tuples/3]).

% `all` stands for the values in the predicates that the expression names,
relation_tuples(Expression, Tuples) :-
    findall(Name/Arity, ( sub_term(Part, Expression), '$match'(Part, Name/Arity), atom(Name) ),
            Named),
    relation_tuples(Expression, Named, Tuples).

% or in those of a list of Name/Arity.
relation_tuples(Expression, Database, Tuples) :- value(Expression, Database, _-Tuples).

% The value is Width-Tuples, with the tuples in order and each once.
value(Expression, Database, Width-Tuples) :-
    must_be(callable, Expression),
    (   operation(Expression, Database, Width, Found) -> sort(Found, Tuples)
    ;   domain_error(relational_expression, Expression)
    ).

operation(Name/Width, _, Width, Tuples) :-
    length(Tuple, Width),
    Goal =.. [Name|Tuple],
    findall(Tuple, user:Goal, Tuples).
operation(all, Database, 1, Tuples) :-
    findall([Value],
            (   member(Table, Database),
                value(Table, [], _-Rows),
                member(Row, Rows),
                member(Value, Row)
            ),
            Tuples).
operation(A \/ B, Database, Width, Tuples) :- alike(ord_union, A, B, Database, Width, Tuples).
operation(A /\ B, Database, Width, Tuples) :-
    alike(ord_intersection, A, B, Database, Width, Tuples).
operation(A - B, Database, Width, Tuples) :- alike(ord_subtract, A, B, Database, Width, Tuples).
operation(A * B, Database, Width, Tuples) :-
    both(A, B, Database, _, Width, Lefts, Rights),
    findall(Tuple, ( member(Left, Lefts), member(Right, Rights), append(Left, Right, Tuple) ),
            Tuples).
operation(select(I, J, A), Database, Width, Tuples) :-
    value(A, Database, Width-Rows),
    shape(Width, [I, J], Tuple, [Same, Same]),
    findall(Tuple, member(Tuple, Rows), Tuples).
operation(where(A, Tuple, Goal), Database, Width, Tuples) :-
    value(A, Database, Width-Rows),
    findall(Tuple, ( member(Tuple, Rows), user:Goal ), Tuples).
operation(project(Columns, A), Database, Width, Tuples) :-
    value(A, Database, Whole-Rows),
    length(Columns, Width),
    shape(Whole, Columns, Row, Tuple),
    findall(Tuple, member(Row, Rows), Tuples).
% The same as select(I, J, A * B), but by looking up where I is of A and J of B.
operation(join(I, J, A, B), Database, Width, Tuples) :-
    both(A, B, Database, Split, Width, Lefts, Rights),
    shape(Width, [I, J], Tuple, [Key, Key]),
    length(Left, Split),
    append(Left, Right, Tuple),
    ( I < Split, J >= Split -> Own = Key ; Own = any ),
    findall(Own-Right, member(Right, Rights), Keyed),
    keysort(Keyed, Sorted),
    group_pairs_by_key(Sorted, Groups),
    ord_list_to_assoc(Groups, ByKey),
    findall(Tuple, ( member(Left, Lefts), get_assoc(Own, ByKey, Group), member(Right, Group) ),
            Tuples).

both(A, B, Database, Split, Width, Lefts, Rights) :-
    value(A, Database, Split-Lefts),
    value(B, Database, More-Rights),
    Width is Split + More.

alike(Combine, A, B, Database, Width, Tuples) :-
    value(A, Database, Width-Lefts),
    value(B, Database, Other-Rights),
    ( Other =:= Width -> true ; domain_error(width(Width), B) ),
    call(Combine, Lefts, Rights, Tuples).

% A tuple of variables, with Values in those columns.
shape(Width, Columns, Tuple, Values) :-
    length(Tuple, Width), maplist(column(Tuple), Columns, Values).

column(Tuple, Column, Value) :-
    ( integer(Column), nth0(Column, Tuple, Own) -> Value = Own ; domain_error(column, Column) ).
