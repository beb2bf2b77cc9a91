package Developer::Dashboard::PathRegistry;

# Makes a skill's own files private.
use strict;
use warnings;
use Carp qw(croak);

sub new { return bless {}, shift }

sub _restrict {
    my ( $path, $mode ) = @_;
    return $path if !length $path || !-e $path;
    chmod $mode, $path or croak "Cannot change the mode of $path: $!";
    return $path;
}

sub secure_dir_permissions { return _restrict( $_[1], 0700 ) }

sub secure_file_permissions {
    my ( undef, $path, %options ) = @_;
    return _restrict( $path, $options{executable} ? 0700 : 0600 );
}

1;
