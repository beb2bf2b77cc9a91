package Developer::Dashboard::Query;

# Asks the executable, which alone resolves layers, config and state. See cli/roles/perl-query.ts.
use strict;
use warnings;
use Carp qw(croak);
use Developer::Dashboard::JSON qw(json_decode);

# $place may hold `home` and `cwd`, in place of this program's own.
sub ask {
    my ( $place, $question, @arguments ) = @_;
    my $executable = $ENV{DEVELOPER_DASHBOARD_ENTRYPOINT} || 'dashboard';
    my @where      = map { $place->{$_} // '' } qw(home cwd);
    local ( $?, $/, $SIG{CHLD} );
    open my $pipe, '-|', $executable, '--internal-role', 'perl-query', @where, $question, @arguments
      or croak "Cannot run $executable to look up the $question: $!";
    binmode $pipe;
    my $json = <$pipe>;
    close $pipe or croak "$executable could not look up the $question";
    return json_decode($json);
}

# Paths are bytes, as Perl's own file functions give them.
sub as_bytes {
    my ($value) = @_;
    return [ map { as_bytes($_) } @$value ] if ref $value eq 'ARRAY';
    return { map { as_bytes($_) } %$value } if ref $value eq 'HASH';
    utf8::encode($value) if defined $value && !ref $value;
    return $value;
}

1;
