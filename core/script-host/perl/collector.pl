# Runs a collector's code, which comes as JSON on stdin. An integer result is the exit status.
use strict;
use warnings;
use UserCode ();

my $job = $UserCode::JSON->decode( UserCode::read_all( \*STDIN ) );
$| = 1;

my @values;
if ( !eval { @values = UserCode::run( $job->{name}, $job->{code}, 'package main', 'collector' ); 1 } ) {
    print STDERR $@->{message};
    exit 255;
}
my $status = $values[-1] // '';
exit 0 if $status !~ /\A-?\d+\z/;

# A status has eight bits, and 256 must not pass for success.
exit( $status >= 0 && $status <= 255 ? $status : 255 );
