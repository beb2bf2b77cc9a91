package Developer::Dashboard::DataHelper;

use strict;
use warnings;
use Developer::Dashboard::JSON qw(json_encode json_decode);
use Exporter 'import';

our @EXPORT = qw(j je);

sub j { return json_encode( $_[0] ) }

sub je { return json_decode( $_[0] // '' ) }

1;
