% JSON (RFC 8259) as terms. An object is json([Name = Value, ...]), an array a list, a string an
% atom, and the constants are @(true), @(false) and @(null).
:- module(json,
    [json_read/2, json_read/3, json_write/2, json_write/3, atom_json_term/3, is_json_term/1,
     is_json_term/2]).

setting(Option, Options, Default) :-
    Option =.. [Name, Value],
    ( ( memberchk(Option, Options) ; memberchk(Name = Value, Options) ) -> true ; Value = Default ).

% Form is form(True, False, Null, Strings).
form(Options, form(True, False, Null, Strings)) :-
    must_be(list, Options),
    setting(true(True), Options, @(true)),
    setting(false(False), Options, @(false)),
    setting(null(Null), Options, @(null)),
    setting(string(Strings), Options, atom).

atom_json_term(Text, Term, Options) :-
    (   nonvar(Text)
    ->  setup_call_cleanup(open_string(Text, Stream), json_read(Stream, Term, Options),
                           close(Stream))
    ;   setting(as(Type), Options, atom),
        Sink =.. [Type, Text],
        with_output_to(Sink, json_write(current_output, Term, Options))
    ).

% Reading. Nothing past the end of the value is read, so a stream may hold one after another.

json_read(Stream, Term) :- json_read(Stream, Term, []).
json_read(Source, Term, Options) :-
    ( Source == current_input -> current_input(Stream) ; Stream = Source ),
    form(Options, Form),
    setting(end_of_file(AtEnd), Options, error),
    next(Stream, First),
    ( First == end_of_file, AtEnd \== error -> Read = AtEnd ; value(First, Stream, Form, Read) ),
    Term = Read.

% The next character that is not white space.
next(Stream, Char) :-
    get_char(Stream, Read),
    ( is_blank(Read) -> next(Stream, Char) ; Char = Read ).

is_blank(' ').
is_blank('\n').
is_blank('\t').
is_blank('\r').

value(First, Stream, Form, Value) :-
    (   First == '"'
    ->  text(Stream, Codes),
        ( arg(4, Form, string) -> string_codes(Value, Codes) ; atom_codes(Value, Codes) )
    ;   First == '{' -> next(Stream, Next), members(Next, Stream, Form, Pairs), Value = json(Pairs)
    ;   First == '[' -> next(Stream, Next), elements(Next, Stream, Form, Value)
    ;   constant(First, Name, Place)
    ->  atom_chars(Name, [_|Rest]),
        (   maplist(get_char(Stream), Rest) -> arg(Place, Form, Value)
        ;   wrong(json_expected(Name), Stream)
        )
    ;   ( First == (-) ; is_digit(First) )
    ->  numeral(Stream, Chars), number_of([First|Chars], Stream, Value)
    ;   First == end_of_file -> wrong(unexpected_end_of_file, Stream)
    ;   wrong(illegal_json, Stream)
    ).

constant(t, true, 1).
constant(f, false, 2).
constant(n, null, 3).

members(First, Stream, Form, Pairs) :-
    (   First == '}'
    ->  Pairs = []
    ;   (   First == '"' -> text(Stream, Codes), atom_codes(Name, Codes)
        ;   wrong(illegal_json, Stream)
        ),
        ( next(Stream, :) -> true ; wrong(illegal_json, Stream) ),
        next(Stream, Start),
        value(Start, Stream, Form, Value),
        Pairs = [Name = Value|Rest],
        after_item(Stream, '}', illegal_object, Next),
        members(Next, Stream, Form, Rest)
    ).

elements(First, Stream, Form, Values) :-
    (   First == ']'
    ->  Values = []
    ;   value(First, Stream, Form, Value),
        Values = [Value|Rest],
        after_item(Stream, ']', illegal_array, Next),
        elements(Next, Stream, Form, Rest)
    ).

after_item(Stream, Closing, Fault, Next) :-
    next(Stream, Char),
    ( Char == (',') -> next(Stream, Next) ; Char == Closing -> Next = Char ; wrong(Fault, Stream) ).

is_digit(Char) :- Char @>= '0', Char @=< '9'.

numeral(Stream, Chars) :-
    peek_char(Stream, Char),
    (   ( is_digit(Char) ; memberchk(Char, ['.', e, 'E', +, -]) )
    ->  get_char(Stream, _), Chars = [Char|Rest], numeral(Stream, Rest)
    ;   Chars = []
    ).

number_of(Chars, Stream, Number) :-
    atom_chars(Atom, Chars),
    ( atom_number(Atom, Number) -> true ; wrong(illegal_number, Stream) ).

text(Stream, Codes) :-
    get_code(Stream, Code),
    (   Code =:= 0'" -> Codes = []
    ;   Code =:= 0'\\
    ->  get_char(Stream, Letter), escaped(Letter, Stream, Own), Codes = [Own|Rest],
        text(Stream, Rest)
    ;   Code < 0 -> wrong(eof_in_string, Stream)
    ;   Codes = [Code|Rest], text(Stream, Rest)
    ).

% A character past U+FFFF comes as two surrogates.
escaped(Letter, Stream, Code) :-
    (   escape(Letter, Code) -> true
    ;   Letter == u, hexadecimal(Stream, High),
        (   between(0xD800, 0xDFFF, High)
        ->  High < 0xDC00, get_char(Stream, \), get_char(Stream, u), hexadecimal(Stream, Low),
            between(0xDC00, 0xDFFF, Low),
            Code is 0x10000 + (High - 0xD800) * 0x400 + Low - 0xDC00
        ;   Code = High
        )
    ->  true
    ;   wrong(illegal_string_escape, Stream)
    ).

escape('"', 0'").   escape(\, 0'\\).   escape(/, 0'/).    escape(b, 8).
escape(f, 12).      escape(n, 0'\n).   escape(r, 0'\r).   escape(t, 0'\t).

hexadecimal(Stream, Value) :-
    length(Digits, 4),
    maplist(get_char(Stream), Digits),
    atomic_list_concat(['0x'|Digits], Numeral),
    atom_number(Numeral, Value).

wrong(Fault, Stream) :-
    (   stream_property(Stream, file_name(File)), stream_property(Stream, position(Position)),
        catch(set_stream_position(Stream, '$stream_position'(0)), error(_, _), fail)
    ->  line_at(Position, Stream, 1, Line), format(atom(Where), "~w:~d", [File, Line])
    ;   true
    ),
    throw(error(syntax_error(json(Fault)), context(_, Where))).

line_at(Position, Stream, Number, Line) :-
    read_line_to_string(Stream, Text),
    stream_property(Stream, position(Reached)),
    (   ( Reached @>= Position ; Text == end_of_file ) -> Line = Number
    ;   Next is Number + 1, line_at(Position, Stream, Next, Line)
    ).

% Writing. A term first becomes a tree of object(Pairs), array(Items) and strings.

json_write(Stream, Term) :- json_write(Stream, Term, []).
json_write(Sink, Term, Options) :-
    ( Sink == current_output -> current_output(Stream) ; Stream = Sink ),
    form(Options, Form),
    setting(width(Width), Options, 72),
    setting(step(Step), Options, 2),
    setting(indent(Indent), Options, 0),
    setting(serialize_unknown(TakesAll), Options, false),
    tree(Term, Form-TakesAll, Tree),
    write_tree(Tree, Indent, page(Stream, Width, Step)).

is_json_term(Term) :- is_json_term(Term, []).
is_json_term(Term, Options) :-
    form(Options, Form),
    catch(tree(Term, Form-false, _), error(_, _), fail).

tree(Term, Style, Tree) :-
    Style = Form-TakesAll,
    (   var(Term) -> instantiation_error(Term)
    ;   constant(_, Name, Place), arg(Place, Form, Constant), Constant == Term
    ->  atom_string(Name, Tree)
    ;   is_list(Term) -> maplist(item_tree(Style), Term, Items), Tree = array(Items)
    ;   Term = json(Pairs), is_list(Pairs)
    ->  maplist(pair_tree(Style), Pairs, Trees), Tree = object(Trees)
    ;   integer(Term) -> number_string(Term, Tree)
    ;   number(Term), Float is float(Term), abs(Float) < inf -> number_string(Float, Tree)
    ;   ( atom(Term) ; string(Term) ) -> quoted(Term, Tree)
    ;   ( Term = #(Inner) ; TakesAll == true, Inner = Term )
    ->  format(string(Text), "~w", [Inner]), quoted(Text, Tree)
    ;   type_error(json_term, Term)
    ).

item_tree(Style, Term, ""-Tree) :- tree(Term, Style, Tree).

pair_tree(Style, Pair, Label-Tree) :-
    (   nonvar(Pair), ( Pair = (Name = Value) ; Pair = Name-Value ; Pair =.. [Name, Value] )
    ->  must_be(atomic, Name), quoted(Name, Text), string_concat(Text, ":", Label),
        tree(Value, Style, Tree)
    ;   type_error(pair, Pair)
    ).

% `</` is escaped too, so that the text can stand in a page's script.
quoted(Text, Quoted) :-
    atom_codes(Text, Codes),
    with_output_to(string(Inner), foldl(put_escaped, Codes, 0, _)),
    format(string(Quoted), "\"~w\"", [Inner]).

put_escaped(Code, Before, Code) :-
    (   escape(Letter, Code), ( Letter \== (/) ; Before =:= 0'< ) -> format("\\~w", [Letter])
    ;   Code < 0x20 -> High is Code >> 4, Low is Code /\ 15, format("\\u00~16r~16r", [High, Low])
    ;   put_code(Code)
    ).

brackets(object(Items), Items, "{", "}").
brackets(array(Items), Items, "[", " ]").

% What fits in the width stands on one line. A width of 0 has no end.
write_tree(Tree, Indent, Page) :-
    Page = page(Stream, Width, Step),
    (   string(Tree) -> write(Stream, Tree)
    ;   Tree == array([]) -> write(Stream, [])
    ;   brackets(Tree, Items, Open, Close),
        write(Stream, Open),
        (   ( Width =:= 0 ; Room is Width - Indent, fits(Tree, Room, _) )
        ->  foldl(write_item(Indent, page(Stream, 0, Step), " "), Items, "", _),
            write(Stream, Close)
        ;   Inner is Indent + Step,
            format(string(Break), "~n~*c", [Inner, 0' ]),
            foldl(write_item(Inner, Page, Break), Items, Break, _),
            sub_string(Close, _, 1, 0, Bracket),
            format(Stream, "~n~*c~w", [Indent, 0' , Bracket])
        )
    ).

write_item(Indent, Page, Break, Label-Tree, Before, After) :-
    arg(1, Page, Stream),
    ( ( string(Tree) ; Label == "", Break \== " " ) -> Space = "" ; Space = " " ),
    format(Stream, "~w~w~w", [Before, Label, Space]),
    write_tree(Tree, Indent, Page),
    string_concat(",", Break, After).

fits(Tree, Room, Left) :-
    (   string(Tree) -> string_length(Tree, Size), Left is Room - Size
    ;   brackets(Tree, Items, _, _), Inside is Room - 2, foldl(item_fits, Items, Inside, Left)
    ),
    Left >= 0.

item_fits(Label-Tree, Room, Left) :-
    string_length(Label, Size), Rest is Room - Size - 2, fits(Tree, Rest, Left).
