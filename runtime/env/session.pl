# Runs .env.pl files and calls their subs: one JSON request a line in, one reply a line out.
use strict;
use warnings;
use Encode ();
use JSON::PP ();
use Developer::Dashboard::Preload ();

# The users' code must neither read our requests nor print into our replies.
open my $requests, '<&', \*STDIN  or die "Cannot copy stdin: $!";
open my $replies,  '>&', \*STDOUT or die "Cannot copy stdout: $!";
close STDIN;
open STDIN,  '<',  $^O eq 'MSWin32' ? 'NUL' : '/dev/null' or die "Cannot empty stdin: $!";
open STDOUT, '>&', \*STDERR                               or die "Cannot redirect stdout: $!";
$replies->autoflush(1);

sub to_bytes { return Encode::encode( 'UTF-8', $_[0] ) }

sub to_text {
    my ($value) = @_;
    return $value if !defined $value || utf8::is_utf8($value);
    return Encode::decode( 'UTF-8', "$value" );
}

sub run_file {
    my ($file) = @_;
    my %before = %ENV;
    open my $handle, '<', $file or die "it cannot be read\n";
    Developer::Dashboard::Preload::for_source( join( '', <$handle> ), 'env', 'main' );
    close $handle;
    do $file;
    die $@ if $@;
    my %changes = map { to_text($_) => undef } grep { !exists $ENV{$_} } keys %before;
    for my $key ( keys %ENV ) {
        next if exists $before{$key} && $before{$key} eq ( $ENV{$key} // '' );
        $changes{ to_text($key) } = to_text( $ENV{$key} // '' );
    }
    return { changes => \%changes };
}

sub call_sub {
    my ($name) = @_;
    defined &{$name} or die "there is no such Perl sub\n";
    my $value = ( \&{$name} )->();
    return { value => to_text( $value // '' ) };
}

my $json = JSON::PP->new->utf8;
while ( defined( my $line = do { local $/ = "\n"; <$requests> } ) ) {
    my $request = $json->decode($line);
    %ENV = map { to_bytes($_) } %{ $request->{env} };
    my $reply = eval {
        $request->{file} ? run_file( to_bytes( $request->{file} ) ) : call_sub( $request->{sub} );
    } || { error => to_text( "$@" =~ s/\s+\z//r ) };
    local $\ = "\n";
    print {$replies} $json->encode($reply);
}
