package Developer::Dashboard::Channel;

# JSON that travels to child programs in a variable, or in the file that NAME_FILE names.
use strict;
use warnings;
use Carp qw(croak);
use JSON::PP ();
use Developer::Dashboard::JSON qw(json_decode);

my $MAX_VARIABLE_BYTES = 65_536;

# Each is removed when it is replaced, or when this program ends.
my %spill_files;

sub _json {
    my ($name) = @_;
    return $ENV{$name} if length $ENV{$name};
    my $path = $ENV{"${name}_FILE"} or return '';
    open my $handle, '<:raw', $path or croak "Cannot read ${name}_FILE $path: $!";
    local $/;
    return scalar <$handle>;
}

# The hash that it holds, or undef.
sub receive {
    my ($name) = @_;
    my $json = _json($name);
    return undef if !length $json;
    my $value = json_decode($json);
    return ref $value eq 'HASH' ? $value : croak "$name must hold a JSON object";
}

sub clear {
    my ($name) = @_;
    delete @ENV{ $name, "${name}_FILE" };
    delete $spill_files{$name};
    return '';
}

# Says how the value travels: "inline", "file", or "" for an empty hash.
sub publish {
    my ( $name, $value, %options ) = @_;
    croak "$name must be a hash" if ref $value ne 'HASH';
    clear($name);
    return '' if !%$value;
    my $json = JSON::PP->new->utf8->canonical->encode($value);
    if ( length $json <= ( $options{max_inline_bytes} // $MAX_VARIABLE_BYTES ) ) {
        $ENV{$name} = $json;
        return 'inline';
    }
    require File::Temp;
    my $file = $spill_files{$name} = File::Temp->new( TEMPLATE => 'dashboard-result-XXXXXXXX', TMPDIR => 1 );
    print( {$file} $json ) && close $file or croak "Cannot write $file: $!";
    $ENV{"${name}_FILE"} = $file->filename;
    return 'file';
}

1;
