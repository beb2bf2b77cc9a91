package Developer::Dashboard::DataHelper;

use strict;
use warnings;
use Developer::Dashboard::JSON qw(json_encode json_decode);
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);
Developer::Dashboard::Missing::export_names(__PACKAGE__);

our @EXPORT = qw(j je);

sub j { return json_encode( $_[0] ) }

sub je { return json_decode( $_[0] // '' ) }

1;
