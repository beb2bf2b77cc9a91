package Developer::Dashboard::Places;

# The named folders and files behind Folder and File. The executable resolves them, on first use.
use strict;
use warnings;
use Carp qw(croak);
use Developer::Dashboard::JSON qw(json_decode);

our @CARP_NOT = qw(Developer::Dashboard::Folder Developer::Dashboard::File);

my $answer;

sub _ask_executable {
    my $executable = $ENV{DEVELOPER_DASHBOARD_ENTRYPOINT} || 'dashboard';
    local ( $?, $/, $SIG{CHLD} );
    open my $pipe, '-|', $executable, '--internal-role', 'named-places'
      or croak "Cannot run $executable to look up a path: $!";
    binmode $pipe;
    my $json = <$pipe>;
    close $pipe or croak "$executable could not look up a path";
    return json_decode($json);
}

# $kind is "folders" or "files". Names and paths are bytes, as Perl's own file functions give them.
sub all {
    my ($kind) = @_;
    $answer ||= _ask_executable();
    my @pairs = %{ $answer->{$kind} };
    utf8::encode($_) for grep { defined } @pairs;
    return {@pairs};
}

# A known name, or else one that the variable $prefix + NAME defines.
sub named {
    my ( $kind, $prefix, $name ) = @_;
    utf8::encode($name) if utf8::is_utf8($name);
    return all($kind)->{$name} // ( $ENV{ $prefix . uc $name } || undef );
}

1;
