package Developer::Dashboard::Codec;

# The tokens of `dashboard encode` and `dashboard decode`.
use strict;
use warnings;
use Developer::Dashboard::Zipper ();
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);
Developer::Dashboard::Missing::export_names(__PACKAGE__);

our @EXPORT_OK = qw(encode_payload decode_payload);

sub encode_payload { return defined $_[0] ? Developer::Dashboard::Zipper::zip( $_[0] )->{raw} : undef }

sub decode_payload { return Developer::Dashboard::Zipper::unzip( $_[0] ) }

1;
