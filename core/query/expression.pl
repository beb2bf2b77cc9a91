# Reads {expression, documents} as JSON, and writes the list of values that each document gives.
use strict;
use warnings;

# Above every variable, so that the expression sees none of ours.
sub compile { return eval "no warnings; sub { my \$d = shift;\n#line 1 expression\n$_[0]\n}" }

use JSON::PP ();

open my $reply, '>&', \*STDOUT or die "Cannot copy stdout: $!";
open STDOUT,    '>&', \*STDERR or die "Cannot redirect stdout: $!";
binmode $_, ':utf8' for \*STDOUT, \*STDERR;

my $input = do { local $/; <STDIN> };
my $json  = JSON::PP->new->utf8->max_depth(1024);

# Big numbers are slow, so they are used only where a native one could lose digits.
$json->allow_bignum if $input =~ /[\d.]{17}|\d[eE][-+]?\d{3}/;

my $request  = $json->decode($input);
my $evaluate = compile( $request->{expression} ) or die $@;
print {$reply} $json->encode( [ map { [ $evaluate->($_) ] } @{ $request->{documents} } ] );
