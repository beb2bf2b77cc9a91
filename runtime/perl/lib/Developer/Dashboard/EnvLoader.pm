package Developer::Dashboard::EnvLoader;

# Lays env files over %ENV. The executable reads them, so there is one grammar.
use strict;
use warnings;
use File::Spec ();
use Developer::Dashboard::EnvAudit ();
use Developer::Dashboard::Missing ();
use Developer::Dashboard::Query ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

sub _apply {
    my ($answer) = map { Developer::Dashboard::Query::as_bytes($_) } @_;
    for my $assignment ( @{ $answer->{assignments} } ) {
        my ( $key, $value, $file ) = @$assignment{qw(key value file)};
        if ( !defined $value ) { delete $ENV{$key}; next }
        $ENV{$key} = $value;
        Developer::Dashboard::EnvAudit->record( $key, $value, $file );
    }
    return $answer->{files};
}

# Returns the files that were there.
sub load_files {
    my ( undef, %options ) = @_;
    my @files = grep { -f } map { File::Spec->rel2abs($_) } @{ $options{files} || [] };
    return _apply( Developer::Dashboard::Query::ask( {}, 'env', @files ) );
}

sub load_skill_layers {
    my ( $class, %options ) = @_;
    return $class->load_files( files => [ map { ( "$_/.env", "$_/.env.pl" ) } @{ $options{skill_layers} || [] } ] );
}

# The layers' files were loaded before any of the user's code began.
sub load_runtime_layers {
    my %files = map { $_->{envfile} => 1 } values %{ Developer::Dashboard::EnvAudit->keys };
    return [ sort keys %files ];
}

1;
