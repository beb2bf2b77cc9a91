package Developer::Dashboard::EnvAudit;

# Which env file set each variable: { KEY => { value, envfile } }.
use strict;
use warnings;
use Carp qw(croak);
use Developer::Dashboard::Channel ();
use Developer::Dashboard::Missing ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

my $VARIABLE = 'DEVELOPER_DASHBOARD_ENV_AUDIT';

sub keys { return Developer::Dashboard::Channel::receive($VARIABLE) // {} }

sub key {
    my ( $class, $key ) = @_;
    return $class->keys->{ $key // '' };
}

sub record {
    my ( $class, $key, $value, $envfile ) = @_;
    croak 'record needs a key, a value and a file' if !length $key || !length $envfile;
    my $audit = { %{ $class->keys }, $key => { value => $value, envfile => $envfile } };
    Developer::Dashboard::Channel::publish( $VARIABLE, $audit );
    return 1;
}

sub clear {
    Developer::Dashboard::Channel::clear($VARIABLE);
    return 1;
}

1;
