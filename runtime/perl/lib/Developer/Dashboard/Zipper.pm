package Developer::Dashboard::Zipper;

# Tokens, which are base64 of gzip, and the links and bindings that carry them.
use strict;
use warnings;
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);
Developer::Dashboard::Missing::export_names(__PACKAGE__);

our @EXPORT = qw(zip unzip acmdx Ajax _cmdx _cmdp __cmdx);

my $binder = sub { die "Ajax binds a handler to a page, so it works only in a page's code.\n" };

sub to_bytes {
    my ($text) = @_;
    utf8::encode($text) if utf8::is_utf8($text);
    return $text;
}

sub escape_url { return to_bytes( $_[0] ) =~ s/([^A-Za-z0-9_.~-])/sprintf '%%%02X', ord $1/ger }

sub escape_html { return $_[0] =~ s/([&<>"])/'&#' . ord($1) . ';'/ger }

sub zip {
    my $bytes = to_bytes( $_[0] // '' );
    require IO::Compress::Gzip;
    require MIME::Base64;
    IO::Compress::Gzip::gzip( \$bytes, \my $packed, Minimal => 1 ) or die "Cannot make a token.\n";
    my $token = MIME::Base64::encode_base64( $packed, '' );
    return { raw => $token, url => escape_url($token) };
}

sub unzip {
    my ($token) = @_;
    return undef if !length $token;
    require IO::Uncompress::Gunzip;
    require MIME::Base64;
    my $packed = MIME::Base64::decode_base64($token);
    IO::Uncompress::Gunzip::gunzip( \$packed, \my $bytes, Transparent => 0 )
      or die "Cannot unzip that text: it is not a token.\n";
    return $bytes;
}

sub acmdx {
    my (%link) = @_;
    my $type   = $link{type} || 'text';
    my $path   = $link{path} || '/ajax';
    my $token  = zip( $link{code} );
    my $url    = ( $link{base_url} // '' ) . "$path?token=$token->{url}&type=" . escape_url($type);
    $url .= '&singleton=' . escape_url( $link{singleton} ) if length $link{singleton};
    my $target = escape_html( $link{target} || '_blank' );
    my $label  = $link{label} || 'Click Here';
    return {
        token   => $token,
        url     => { tokenised => $url, app => $link{app} || $url },
        forward => [ $path => { token => $token->{raw}, type => $type } ],
        html    => qq{<a href="$url" target="$target">$label</a>},
    };
}

sub Ajax { return $binder->(@_) }

# For the runner of a page, which alone can save a handler and bind it.
sub bind_with { $binder = shift; return }

# Shell text that prints the code. The other two add what is needed to run it with $program.
sub __cmdx {
    my ( undef, $code ) = @_;
    return "printf '%s' '" . zip($code)->{raw} . "' | base64 -d | gunzip";
}

sub _cmdx {
    my ($program) = @_;
    return ( $program, $program eq 'perl' ? '-e' : '-c', __cmdx(@_) );
}

sub _cmdp {
    my ($program) = @_;
    return ( __cmdx(@_), $program );
}

1;
