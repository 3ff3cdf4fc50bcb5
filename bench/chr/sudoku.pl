% Sudoku over unbound variables: a binding wakes the constraints on its peers, and the search
% takes a cell with the fewest digits left.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint digits/3, apart/2, without/2, search/1.

apart(X, Y) <=> nonvar(X), nonvar(Y) | X \== Y.
apart(X, Y) <=> nonvar(X) | without(Y, X).
apart(X, Y) <=> nonvar(Y) | without(X, Y).

without(X, D) <=> nonvar(X) | X \== D.
without(X, D), digits(X, N, Ds) <=> select(D, Ds, Left) | M is N - 1, digits(X, M, Left).
without(_, _) <=> true.

digits(X, _, Ds) <=> nonvar(X) | memberchk(X, Ds).
digits(X, 1, [D]) <=> X = D.

search(N), digits(X, N, Ds) <=> member(X, Ds), search(2).
search(9) <=> true.
search(N) <=> M is N + 1, search(M).

are_peers(I, J) :-
    I // 9 =:= J // 9 ; I mod 9 =:= J mod 9 ; I // 27 =:= J // 27, I mod 9 // 3 =:= J mod 9 // 3.

board([], _).
board([X|Xs], I) :-
    digits(X, 9, [1, 2, 3, 4, 5, 6, 7, 8, 9]), J is I + 1, peers(Xs, J, X, I), board(Xs, J).

peers([], _, _, _).
peers([Y|Ys], J, X, I) :-
    ( are_peers(I, J) -> apart(X, Y) ; true ), K is J + 1, peers(Ys, K, X, I).

given(Code, X) :- ( Code =:= 0'. -> true ; X is Code - 0'0 ).

% The clues leave many solutions, and all are counted.
main :-
    length(Cells, 81), board(Cells, 0),
    atom_codes('1..4..7...5..8..2...9..3..62..5..8...6..9..3...1..4..73...........1......1...5...',
               Clues),
    maplist(given, Clues, Cells),
    aggregate_all(count, search(2), N), writeln(N).
