package Developer::Dashboard::JSON;

use strict;
use warnings;
use JSON::PP ();
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);
Developer::Dashboard::Missing::export_names(__PACKAGE__);

our @EXPORT_OK = qw(json_encode json_decode json_decode_state);

my $JSON = JSON::PP->new->utf8->canonical->pretty->allow_nonref;

# UTF-8 bytes, with sorted keys and indentation.
sub json_encode { return $JSON->encode( $_[0] ) }

# Takes UTF-8 bytes, or text that is already decoded.
sub json_decode {
    my ($json) = @_;
    my $bytes = $json;
    my $is_utf8 = utf8::downgrade( $bytes, 1 ) && utf8::decode($bytes);
    utf8::encode($json) if !$is_utf8;
    utf8::downgrade($json);
    $json =~ s/\A\xEF\xBB\xBF//;
    return $JSON->decode($json);
}

# For files that may be half written: returns undef instead of dying.
sub json_decode_state {
    my ($json) = @_;
    local $@;
    return defined $json ? scalar eval { json_decode($json) } : undef;
}

1;
