package Developer::Dashboard::FileRegistry;

# The files of `dashboard files`, and those that the caller names.
use strict;
use warnings;
use Carp qw(croak);
use File::Spec ();
use Developer::Dashboard::File ();
use Developer::Dashboard::Missing ();
use Developer::Dashboard::PathRegistry ();

Developer::Dashboard::Missing::catch_calls(__PACKAGE__);

my $FILE = 'Developer::Dashboard::File';

sub new {
    my ( $class, %options ) = @_;
    return bless { paths => $options{paths} || Developer::Dashboard::PathRegistry->new, named => {} }, $class;
}

sub paths { return $_[0]{paths} }

sub register_named_files {
    my ( $self, $files ) = @_;
    $self->{named} = { %{ $self->{named} }, %$files } if ref $files eq 'HASH';
    return $self;
}

sub named_files {
    my ($self) = @_;
    return { %{ $self->paths->places->{file_aliases} }, %{ $self->{named} } };
}

sub all_files {
    my ($self) = @_;
    $self = $self->new if !ref $self;
    return { %{ $self->paths->places->{files} }, %{ $self->{named} } };
}

sub resolve_file {
    my ( $self, $name ) = @_;
    return $name        if File::Spec->file_name_is_absolute($name);
    utf8::encode($name) if utf8::is_utf8($name);
    return $self->all_files->{$name} // croak "Unknown file name '$name'";
}

for my $name (qw(global_config dashboard_index dashboard_log collector_log prompt_log auth_log)) {
    no strict 'refs';
    *$name = sub { $_[0]->resolve_file($name) };
}

sub read   { return $FILE->read( $_[0]->resolve_file( $_[1] ) ) }
sub write  { return $FILE->write( $_[0]->resolve_file( $_[1] ), $_[2] ) }
sub append { return $FILE->write( $_[0]->resolve_file( $_[1] ), $_[2], 'append' ) }
sub touch  { return $FILE->touch( $_[0]->resolve_file( $_[1] ) ) }
sub remove { return $FILE->rm( $_[0]->resolve_file( $_[1] ) ) }

1;
