package Developer::Dashboard::Collector;

# Reads what the collectors have stored.
use strict;
use warnings;
use Developer::Dashboard::Missing ();
use Developer::Dashboard::PathRegistry ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

sub new {
    my ( $class, %options ) = @_;
    return bless { paths => $options{paths} || Developer::Dashboard::PathRegistry->new }, $class;
}

sub new_from_all_folders { return shift->new }

sub list_collectors   { return @{ $_[0]{paths}->ask('statuses') } }
sub inspect_collector { return $_[0]{paths}->ask( collector => $_[1] ) }
sub read_log          { return $_[0]{paths}->ask( log       => $_[1] ) }
sub read_job          { return shift->inspect_collector(@_)->{job} }
sub read_output       { return shift->inspect_collector(@_)->{output} }
sub read_status       { return shift->inspect_collector(@_)->{status} }
sub collector_exists  { return shift->read_status(@_) ? 1 : 0 }

1;
