NAME          single-part
ROWS
 N  objective
 E  completion_time
 G  idle_after_completion[1]
 G  idle_after_completion[2]
 G  idle_after_completion[3]
 G  idle_after_completion[4]
 G  idle_after_completion[5]
 G  idle_after_completion[6]
 G  idle_after_completion[7]
 G  idle_after_completion[8]
 L  idle_before_beginning[1]
 L  idle_before_beginning[2]
 L  idle_before_beginning[3]
 L  idle_before_beginning[4]
 L  idle_before_beginning[5]
 L  idle_before_beginning[6]
 L  idle_before_beginning[7]
 L  idle_before_beginning[8]
 E  processing_time
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    delta[1]  idle_after_completion[1]  -8
    delta[1]  idle_before_beginning[1]  8
    delta[1]  processing_time  1
    delta[2]  idle_after_completion[2]  -8
    delta[2]  idle_before_beginning[2]  8
    delta[2]  processing_time  1
    delta[3]  idle_after_completion[3]  -8
    delta[3]  idle_before_beginning[3]  8
    delta[3]  processing_time  1
    delta[4]  idle_after_completion[4]  -8
    delta[4]  idle_before_beginning[4]  8
    delta[4]  processing_time  1
    delta[5]  idle_after_completion[5]  -8
    delta[5]  idle_before_beginning[5]  8
    delta[5]  processing_time  1
    delta[6]  idle_after_completion[6]  -8
    delta[6]  idle_before_beginning[6]  8
    delta[6]  processing_time  1
    delta[7]  idle_after_completion[7]  -8
    delta[7]  idle_before_beginning[7]  8
    delta[7]  processing_time  1
    delta[8]  idle_after_completion[8]  -8
    delta[8]  idle_before_beginning[8]  8
    delta[8]  processing_time  1
    b         completion_time  -1
    b         idle_before_beginning[1]  1
    b         idle_before_beginning[2]  1
    b         idle_before_beginning[3]  1
    b         idle_before_beginning[4]  1
    b         idle_before_beginning[5]  1
    b         idle_before_beginning[6]  1
    b         idle_before_beginning[7]  1
    b         idle_before_beginning[8]  1
    c         completion_time  1
    c         idle_after_completion[1]  1
    c         idle_after_completion[2]  1
    c         idle_after_completion[3]  1
    c         idle_after_completion[4]  1
    c         idle_after_completion[5]  1
    c         idle_after_completion[6]  1
    c         idle_after_completion[7]  1
    c         idle_after_completion[8]  1
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       completion_time  2
    RHS       idle_after_completion[1]  -7
    RHS       idle_after_completion[2]  -6
    RHS       idle_after_completion[3]  -5
    RHS       idle_after_completion[4]  -4
    RHS       idle_after_completion[5]  -3
    RHS       idle_after_completion[6]  -2
    RHS       idle_after_completion[7]  -1
    RHS       idle_before_beginning[1]  9
    RHS       idle_before_beginning[2]  10
    RHS       idle_before_beginning[3]  11
    RHS       idle_before_beginning[4]  12
    RHS       idle_before_beginning[5]  13
    RHS       idle_before_beginning[6]  14
    RHS       idle_before_beginning[7]  15
    RHS       idle_before_beginning[8]  16
    RHS       processing_time  3
BOUNDS
 BV BND       delta[1]
 BV BND       delta[2]
 BV BND       delta[3]
 BV BND       delta[4]
 BV BND       delta[5]
 BV BND       delta[6]
 BV BND       delta[7]
 BV BND       delta[8]
 LO BND       b         1
 UP BND       b         8
 LO BND       c         1
 UP BND       c         8
ENDATA
