# Renders each template on standard input with the real Template Toolkit.
use strict;
use warnings;
use JSON::PP;
use Template;

local $/;
my $json    = JSON::PP->new->utf8;
my $request = $json->decode(<STDIN>);
my @results;
for my $source ( @{ $request->{templates} } ) {
    my $variables = $json->decode( $json->encode( $request->{variables} ) );
    my $toolkit   = Template->new( INCLUDE_PATH => $request->{folder}, ENCODING => 'utf8' );
    my $output    = '';
    push @results, $toolkit->process( \$source, $variables, \$output ) ? $output : undef;
}
print $json->encode( \@results );
