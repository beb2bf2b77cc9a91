package Developer::Dashboard::Config;

# Reads the config again at each call. "Global" leaves out the repository's .developer-dashboard.json.
use strict;
use warnings;
use Developer::Dashboard::Missing ();
use Developer::Dashboard::PathRegistry ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

sub new {
    my ( $class, %options ) = @_;
    return bless { paths => $options{paths} || Developer::Dashboard::PathRegistry->new }, $class;
}

sub _ask { return shift->{paths}->ask(@_) }

sub _aliases {
    my ( $self, $key, $scope ) = @_;
    return Developer::Dashboard::Query::as_bytes( $self->_ask( places => $scope )->{$key} );
}

sub merged              { return shift->_ask( config => 'all' ) }
sub load_global         { return shift->_ask( config => 'global' ) }
sub path_aliases        { return shift->_aliases( path_aliases => 'all' ) }
sub file_aliases        { return shift->_aliases( file_aliases => 'all' ) }
sub global_path_aliases { return shift->_aliases( path_aliases => 'global' ) }
sub global_file_aliases { return shift->_aliases( file_aliases => 'global' ) }
sub collectors          { return shift->_ask('collectors') }
sub docker_config       { return shift->merged->{docker}    // {} }
sub providers           { return shift->merged->{providers} // [] }

1;
